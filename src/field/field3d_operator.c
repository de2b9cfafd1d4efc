/* The gradient of the energy, or for a scalar potential of the coenergy, and its tangent. Elements are worked
 * out a batch at a time on every core, and added up on one, so that the result does not depend on their
 * number. */
#include "base/parallel.h"
#include "field/field3d.h"

enum { BATCH_VALUES = 1 << 20 };

/* Which elements a tangent is for. One part is taken at unit reluctivity. */
typedef enum { SHARE_LINEAR, SHARE_SATURATING, SHARE_PART } Share;

typedef struct Job Job;
typedef void (*ElementTask)(const Job *job, int element, double *out);

struct Job {
    const Field3d *field;
    const double *unknowns, *companion;
    double sources;
    Tangent kind;
    Share share;
    int part; /* for SHARE_PART */
    ElementTask work_out;
    int first, width; /* of the batch, and of each element's results */
    double *results;
};

static void work_out_share(void *context, int first, int end)
{
    const Job *job = context;
    for (int i = first; i < end; i++) {
        job->work_out(job, job->first + i, job->results + (long)i * job->width);
    }
}

/* `add_up` gets each element's results in turn. */
static void run_job(Job *job, int count, void (*add_up)(const Job *, int, const double *, double *),
                    double *total)
{
    int batch = BATCH_VALUES / job->width;
    job->results = NEW(double, (long)(count < batch ? count : batch) * job->width);
    for (job->first = 0; job->first < count; job->first += batch) {
        int length = count - job->first < batch ? count - job->first : batch;
        parallel_for(length, work_out_share, job);
        for (int i = 0; i < length; i++) {
            add_up(job, job->first + i, job->results + (long)i * job->width, total);
        }
    }
    free(job->results);
}

static Metric3d *metrics_of(const Field3d *field, int element)
{
    return field->grid.metrics + (long)element * field->reference->point_count;
}

static const Material *material_of(const Field3d *field, int element)
{
    return field3d_material(field, field->grid.mesh.tets.items[element].part);
}

static void measure_share(void *context, int first, int end)
{
    const Job *job = context;
    const Field3d *field = job->field;
    for (int element = job->first + first; element < job->first + end; element++) {
        const Tet *tet = &field->grid.mesh.tets.items[element];
        for (int q = 0; q < field->reference->point_count; q++) {
            Metric3d *metric = &metrics_of(field, element)[q];
            Mapping3d map = mesh3d_map(&field->grid.mesh, tet, field->reference->bases[q].point);
            double jacobian = mapping3d_invert(&map, metric->axes);
            metric->volume = field->model->copies * field->reference->weights[q] * fabs(jacobian);
            for (int i = 0; i < 3 && field->model->vector; i++) {
                metric->axes[i] = vec3_scale(map.along[i], 1 / jacobian);
            }
            if (material_of(field, element)->remanence != 0) {
                metric->remanence = field3d_remanence(field, tet->part, map.at);
            }
        }
    }
}

void field3d_measure(Field3d *field, int first_element)
{
    parallel_for(field->grid.mesh.tets.count - first_element, measure_share,
                 &(Job){.field = field, .first = first_element});
}

/* An element's unknowns, with those of a phasor's other part. */
typedef struct {
    Local3d own, companion;
} Element;

static void gather(const Job *job, int element, Element *gathered)
{
    field3d_gather(job->field, job->unknowns, job->sources, element, &gathered->own);
    if (job->companion) {
        field3d_gather(job->field, job->companion, job->sources, element, &gathered->companion);
    }
}

/* What a material answers to at one point: H, or else B less its remanence. */
typedef struct {
    Vec3 own, companion;
    double size; /* of both together */
} Stimulus;

static Stimulus stimulus_at(const Job *job, const Element *gathered, const Metric3d *metric, int q)
{
    const Field3d *field = job->field;
    const Basis3d *basis = &field->reference->bases[q];
    Stimulus stimulus = {.own = vec3_combine(metric->axes, local3d_primary(field, &gathered->own, basis))};
    if (field->model->vector) {
        stimulus.own = vec3_step(stimulus.own, -job->sources, metric->remanence);
    }
    if (job->companion) {
        stimulus.companion = vec3_combine(metric->axes, local3d_primary(field, &gathered->companion, basis));
    }
    double other = field->model->vector ? vec3_dot(stimulus.companion, stimulus.companion) : 0;
    stimulus.size = sqrt(vec3_dot(stimulus.own, stimulus.own) + other);
    return stimulus;
}

/* Gives the share of each node, then of each edge's source, then the integral of B · H. */
static void element_residual(const Job *job, int element, double *out)
{
    const Field3d *field = job->field;
    int nodes = field->grid.space.node_count;
    Element gathered;
    gather(job, element, &gathered);
    ZERO(out, job->width);
    for (int q = 0; q < field->reference->point_count; q++) {
        const Metric3d *metric = &metrics_of(field, element)[q];
        const Basis3d *basis = &field->reference->bases[q];
        Stimulus stimulus = stimulus_at(job, &gathered, metric, q);
        double ratio =
            material_ratios(material_of(field, element), !field->model->vector, stimulus.size).secant;
        Vec3 answer = vec3_step(field->model->vector ? (Vec3){0} : metric->remanence, ratio, stimulus.own);
        Vec3 flux = vec3_scale(vec3_resolve(metric->axes, answer), metric->volume);
        for (int i = 0; i < nodes; i++) {
            out[i] += vec3_dot(flux, local3d_shape(&gathered.own, basis, i));
        }
        for (int e = 0; e < 6; e++) {
            out[nodes + e] += vec3_dot(flux, basis->whitney[e]);
        }
        out[nodes + 6] += metric->volume * ratio * square(stimulus.size);
    }
}

/* The scale goes after the residual's end. An applied field fills the air with energy that says nothing of
 * the device. */
static void add_residual(const Job *job, int element, const double *out, double *residual)
{
    const Grid3d *grid = &job->field->grid;
    int coils = grid->sources.columns;
    int nodes = grid->space.node_count;
    space_scatter(&grid->space, element, 1, out, residual);
    for (int e = 0; e < 6 && coils > 0; e++) {
        const double *sources = matrix_row(&grid->sources, grid->topology.links[element].edges[e]);
        for (int coil = 0; coil < coils; coil++) {
            if (sources[coil] != 0) {
                residual[coils + coil] += sources[coil] *
                                          topology_edge_sign(&grid->topology, &grid->mesh, element, e) *
                                          out[nodes + e];
            }
        }
    }
    residual[grid->space.unknown_count] +=
        !(grid->applied_load || grid->lift) || element < grid->part_elements ? out[nodes + 6] : 0;
}

double field3d_residual(Field *base, const double *unknowns, const double *companion, double *residual)
{
    const Field3d *field = (const Field3d *)base;
    double *total = NEW(double, base->size + 1L);
    Job job = {.field = field,
               .unknowns = unknowns,
               .companion = companion,
               .sources = 1,
               .work_out = element_residual,
               .width = field->grid.space.node_count + 7};
    run_job(&job, field->grid.mesh.tets.count, add_residual, total);
    COPY(residual, total, base->size);
    if (field->grid.applied_load) {
        vector_add(base->size, 1, field->grid.applied_load, residual);
    }
    field3d_apply_mortar(field, unknowns, residual);
    double scale = total[base->size];
    free(total);
    return scale;
}

/* The tensor is secant + stiffening × (s sᵀ), summed over both parts s of the stimulus. */
static double stiffening_of(Reluctivity slope, double size)
{
    return size > 1e-100 ? (slope.differential - slope.secant) / square(size) : 0;
}

/* The B along `direction` that the tangent at `latest` foretold for this H. */
static double foretold_b(const BhCurve *curve, Vec3 latest, Vec3 h, Vec3 direction)
{
    Reluctivity mu = bh_curve_permeability(curve, vec3_norm(latest));
    Vec3 along = vec3_unit(latest);
    double extra = (mu.differential - mu.secant) * vec3_dot(vec3_sub(h, latest), along);
    return vec3_dot(vec3_step(vec3_scale(h, mu.secant), extra, along), direction);
}

/* From saturation, a step in H easily overshoots through the knee. Where the last tangent foretold less B
 * than there is, the steeper chord down to that B is taken. Notes H in `latest`. */
static Reluctivity linearise_scalar(const BhCurve *curve, Tangent kind, Vec3 h, Vec3 *latest)
{
    double size = vec3_norm(h);
    Reluctivity mu = bh_curve_permeability(curve, size);
    double b = kind == TANGENT_CORRECTED ? greater(0, foretold_b(curve, *latest, h, vec3_unit(h))) : INFINITY;
    if (b < 0.999 * mu.secant * size) {
        mu.differential = (mu.secant * size - b) / (size - b * bh_curve_reluctivity(curve, b).secant);
    } else if (kind == TANGENT_SECANT) {
        mu.differential = mu.secant;
    }
    *latest = h;
    return mu;
}

static Reluctivity slope_at(const Job *job, int element, int q, const Stimulus *stimulus)
{
    const Field3d *field = job->field;
    const Material *material = material_of(field, element);
    long point = (long)element * field->reference->point_count + q;
    if (job->share != SHARE_SATURATING) {
        return job->share == SHARE_PART ? (Reluctivity){1, 1}
                                        : material_ratios(material, !field->model->vector, 0);
    }
    return field->model->vector
               ? linearise(material->curve, job->kind, stimulus->size, &field->grid.linearisations[point])
               : linearise_scalar(material->curve, job->kind, stimulus->own, &field->grid.latest_h[point]);
}

/* What lies ahead of a step that was cut short: the point may be about to leave saturation, where B falls far
 * faster than its tangent says. Gives s such that s sᵀ makes up for that. */
static Vec3 stiffening_ahead(const BhCurve *curve, Reluctivity slope, Vec3 h, Vec3 goal)
{
    Vec3 run = vec3_sub(goal, h);
    double length = vec3_dot(run, run);
    double foretold = slope.secant * length + stiffening_of(slope, vec3_norm(h)) * square(vec3_dot(h, run));
    Vec3 rise =
        vec3_step(vec3_scale(goal, bh_curve_permeability(curve, vec3_norm(goal)).secant), -slope.secant, h);
    double excess = vec3_dot(rise, run) - foretold;
    return excess > 0.5 * foretold ? vec3_scale(run, sqrt(excess) / length) : (Vec3){0};
}

/* How the primary field changes with each of an element's nodes, and then with each coil's current. */
static void find_changes(const Field3d *field, const Local3d *local, int element, int q, Vec3 *changes)
{
    const Grid3d *grid = &field->grid;
    const Vec3 *axes = metrics_of(field, element)[q].axes;
    const Basis3d *basis = &field->reference->bases[q];
    int nodes = grid->space.node_count;
    for (int i = 0; i < nodes; i++) {
        changes[i] = vec3_combine(axes, local3d_shape(local, basis, i));
    }
    for (int coil = 0; coil < grid->sources.columns; coil++) {
        Vec3 source = {0};
        for (int e = 0; e < 6; e++) {
            double value = matrix_row(&grid->sources, grid->topology.links[element].edges[e])[coil];
            if (value != 0) {
                source =
                    vec3_step(source, value * topology_edge_sign(&grid->topology, &grid->mesh, element, e),
                              basis->whitney[e]);
            }
        }
        changes[nodes + coil] = vec3_combine(axes, source);
    }
}

static bool is_wanted(const Job *job, int element)
{
    if (job->share == SHARE_PART) {
        return job->field->grid.mesh.tets.items[element].part == job->part;
    }
    return (material_of(job->field, element)->curve != NULL) == (job->share == SHARE_SATURATING);
}

/* Gives the pairs (i, j <= i) of its nodes and the coils, by rows. */
static void element_tangent(const Job *job, int element, double *out)
{
    const Field3d *field = job->field;
    int count = field->grid.space.node_count + field->grid.sources.columns;
    if (!is_wanted(job, element)) {
        return;
    }
    Element gathered;
    gather(job, element, &gathered);
    ZERO(out, job->width);
    for (int q = 0; q < field->reference->point_count; q++) {
        const Metric3d *metric = &metrics_of(field, element)[q];
        Stimulus stimulus = stimulus_at(job, &gathered, metric, q);
        Reluctivity slope = slope_at(job, element, q, &stimulus);
        double stiffening = metric->volume * stiffening_of(slope, stimulus.size);
        double second_stiffening = stiffening;
        if (job->companion && !field->model->vector) {
            stimulus.companion =
                stiffening_ahead(material_of(field, element)->curve, slope, stimulus.own, stimulus.companion);
            second_stiffening = metric->volume;
        }
        Vec3 changes[MOST_NODES_3D + MOST_COILS_3D];
        find_changes(field, &gathered.own, element, q, changes);
        double *entry = out;
        for (int i = 0; i < count; i++) {
            Vec3 flux = vec3_scale(changes[i], metric->volume * slope.secant);
            flux = vec3_step(flux, stiffening * vec3_dot(stimulus.own, changes[i]), stimulus.own);
            flux = vec3_step(flux, second_stiffening * vec3_dot(stimulus.companion, changes[i]),
                             stimulus.companion);
            for (int j = 0; j <= i; j++) {
                *entry++ += vec3_dot(flux, changes[j]);
            }
        }
    }
}

/* A current's row has every column from its own on. */
static void add_tangent(const Job *job, int element, const double *out, double *values)
{
    const Space *space = &job->field->grid.space;
    const int *row_start = job->field->base.pattern.row_start;
    int coils = job->field->grid.sources.columns;
    if (!is_wanted(job, element)) {
        return;
    }
    space_scatter_pairs(space, element, 1, out, values);
    out += space->pair_count;
    for (int row = coils; row < 2 * coils; row++) {
        for (int i = 0; i < space->node_count; i++, out++) {
            int unknown = space_unknowns(space, element)[i];
            if (unknown >= 0) {
                values[row_start[row] + unknown - row] +=
                    space->signs[(long)element * space->node_count + i] * *out;
            }
        }
        for (int earlier = coils; earlier <= row; earlier++) {
            values[row_start[earlier] + row - earlier] += *out++;
        }
    }
}

static Job tangent_job(const Field3d *field, const double *unknowns, Share share)
{
    int count = field->grid.space.node_count + field->grid.sources.columns;
    return (Job){.field = field,
                 .unknowns = unknowns,
                 .sources = 1,
                 .share = share,
                 .work_out = element_tangent,
                 .width = count * (count + 1) / 2};
}

void field3d_tangent(Field *base, const double *unknowns, const double *companion, Tangent kind,
                     double *values)
{
    Field3d *field = (Field3d *)base;
    Grid3d *grid = &field->grid;
    int entries = pattern_entries(&base->pattern);
    if (!grid->linear_tangent) {
        long points = (long)grid->part_elements * field->reference->point_count;
        grid->linear_tangent = NEW(double, entries);
        grid->latest_h = NEW(Vec3, field->model->vector ? 0 : points);
        grid->linearisations = NEW(Linearisation, field->model->vector ? points : 0);
    }
    Job job = tangent_job(field, unknowns, SHARE_LINEAR);
    if (grid->linear_tangent_deform != base->deform_count) {
        ZERO(grid->linear_tangent, entries);
        run_job(&job, grid->mesh.tets.count, add_tangent, grid->linear_tangent);
        grid->linear_tangent_deform = base->deform_count;
    }
    COPY(values, grid->linear_tangent, entries);
    job.share = SHARE_SATURATING;
    job.companion = companion;
    job.kind = kind;
    run_job(&job, base->linear ? 0 : grid->part_elements, add_tangent, values);
}

void field3d_add_part_stiffness(const Field *base, int part, double *values)
{
    const Field3d *field = (const Field3d *)base;
    double *zero = NEW(double, base->size);
    Job job = tangent_job(field, zero, SHARE_PART);
    job.part = part;
    run_job(&job, field->grid.part_elements, add_tangent, values);
    free(zero);
}

static void element_energies(const Job *job, int element, double *out)
{
    const Field3d *field = job->field;
    Element gathered;
    gather(job, element, &gathered);
    out[0] = out[1] = 0;
    for (int q = 0; q < field->reference->point_count; q++) {
        const Metric3d *metric = &metrics_of(field, element)[q];
        Magnetised point = material_answer(material_of(field, element), !field->model->vector,
                                           stimulus_at(job, &gathered, metric, q).own);
        Vec3 b = vec3_step(point.induced, job->sources, metric->remanence);
        out[0] += metric->volume * point.energy;
        out[1] += metric->volume * (vec3_dot(point.h, b) - point.energy);
    }
}

static void add_energies(const Job *job, int element, const double *out, double *total)
{
    (void)job;
    (void)element;
    total[0] += out[0];
    total[1] += out[1];
}

Energies field3d_energies(const Field *base, const FieldState *state)
{
    const Field3d *field = (const Field3d *)base;
    double total[2] = {0, 0};
    Job job = {.field = field,
               .unknowns = state->unknowns,
               .sources = state->sources,
               .work_out = element_energies,
               .width = 2};
    run_job(&job, field->grid.mesh.tets.count, add_energies, total);
    return (Energies){total[0], total[1]};
}
