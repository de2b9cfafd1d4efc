/* The gradient of the coenergy, the integral of B(H) · dH dV, and its tangent. Elements are worked out a
 * batch at a time on every core, and added up on one, so that the result does not depend on their number. */
#include "base/parallel.h"
#include "field/field3d.h"

enum { BATCH_VALUES = 1 << 20 };

typedef struct Job Job;
typedef void (*ElementTask)(const Job *job, int element, double *out);

struct Job {
    const Field3d *field;
    const double *unknowns;
    Tangent kind;
    bool saturating; /* which elements a tangent is for */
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
            metric->volume = field->model->copies * field->reference->weights[q] *
                             fabs(mapping3d_invert(&map, metric->gradients));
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

/* The flux that the applied field brings in through the outer faces, as the integral of B0 · grad v. */
void field3d_load_applied_field(Field3d *field)
{
    Grid3d *grid = &field->grid;
    const Reference3d *reference = field->reference;
    if (vec3_norm(field->model->applied) == 0) {
        return;
    }
    free(grid->applied_load);
    grid->applied_load = NEW(double, field->base.size);
    for (int element = 0; element < grid->mesh.tets.count; element++) {
        double local[MOST_NODES_3D] = {0};
        for (int q = 0; q < reference->point_count; q++) {
            Mapping3d map =
                mesh3d_map(&grid->mesh, &grid->mesh.tets.items[element], reference->bases[q].point);
            Vec3 gradients[3];
            double volume = field->model->copies * reference->weights[q] * mapping3d_invert(&map, gradients);
            for (int i = 0; i < reference->node_count; i++) {
                local[i] += volume * vec3_dot(vec3_resolve(gradients, field->model->applied),
                                              reference->bases[q].gradients[i]);
            }
        }
        space_scatter(&grid->space, element, 1, local, grid->applied_load);
    }
}

static Reluctivity permeability_at(const Material *material, double h)
{
    return material->curve ? bh_curve_permeability(material->curve, h)
                           : (Reluctivity){1 / material->reluctivity, 1 / material->reluctivity};
}

/* Gives the share of each node, then of each edge, then the integral of mu H². */
static void element_residual(const Job *job, int element, double *out)
{
    const Field3d *field = job->field;
    int nodes = field->reference->node_count;
    Local3d local;
    field3d_gather(field, job->unknowns, element, &local);
    ZERO(out, job->width);
    for (int q = 0; q < field->reference->point_count; q++) {
        const Metric3d *metric = &metrics_of(field, element)[q];
        const Basis3d *basis = &field->reference->bases[q];
        Vec3 h = vec3_combine(metric->gradients, field3d_reference_h(field, &local, basis));
        double mu = permeability_at(material_of(field, element), vec3_norm(h)).secant;
        Vec3 flux =
            vec3_scale(vec3_resolve(metric->gradients, vec3_step(metric->remanence, mu, h)), metric->volume);
        for (int i = 0; i < nodes; i++) {
            out[i] -= vec3_dot(flux, basis->gradients[i]);
        }
        for (int e = 0; e < 6; e++) {
            out[nodes + e] += vec3_dot(flux, basis->whitney[e]);
        }
        out[nodes + 6] += metric->volume * mu * vec3_dot(h, h);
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
    for (int e = 0; e < 6; e++) {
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
        !grid->applied_load || element < grid->part_elements ? out[nodes + 6] : 0;
}

double field3d_residual(Field *base, const double *unknowns, const double *companion, double *residual)
{
    (void)companion;
    const Field3d *field = (const Field3d *)base;
    double *total = NEW(double, base->size + 1L);
    Job job = {.field = field,
               .unknowns = unknowns,
               .work_out = element_residual,
               .width = field->reference->node_count + 7};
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

/* dB/dH is mu across H, and mu + extra along it. */
typedef struct {
    double mu, extra;
    Vec3 along;
} Slope;

/* The B along `direction` that the tangent at `latest` foretold for this H. */
static double foretold_b(const BhCurve *curve, Vec3 latest, Vec3 h, Vec3 direction)
{
    Reluctivity mu = bh_curve_permeability(curve, vec3_norm(latest));
    Vec3 along = vec3_unit(latest);
    double extra = (mu.differential - mu.secant) * vec3_dot(vec3_sub(h, latest), along);
    return vec3_dot(vec3_step(vec3_scale(h, mu.secant), extra, along), direction);
}

/* From saturation, a step in H easily overshoots through the knee. Where the last tangent foretold less B
 * than there is, the steeper chord down to that B is taken. Notes H in `latest`, which is NULL for a linear
 * material. */
static Slope slope_at(Tangent kind, const Material *material, Vec3 h, Vec3 *latest)
{
    double size = vec3_norm(h);
    Reluctivity mu = permeability_at(material, size);
    Slope slope = {mu.secant, kind == TANGENT_SECANT ? 0 : mu.differential - mu.secant, vec3_unit(h)};
    if (!latest) {
        return slope;
    }
    double b = kind == TANGENT_CORRECTED ? greater(0, foretold_b(material->curve, *latest, h, slope.along))
                                         : INFINITY;
    if (b < 0.999 * mu.secant * size) {
        slope.extra =
            (mu.secant * size - b) / (size - b * bh_curve_reluctivity(material->curve, b).secant) - mu.secant;
    }
    *latest = h;
    return slope;
}

/* How H changes with each of an element's nodes, and then with each coil's current. */
static void find_changes(const Field3d *field, int element, int q, Vec3 *changes)
{
    const Grid3d *grid = &field->grid;
    const Vec3 *gradients = metrics_of(field, element)[q].gradients;
    const Basis3d *basis = &field->reference->bases[q];
    int nodes = field->reference->node_count;
    for (int i = 0; i < nodes; i++) {
        changes[i] = vec3_scale(vec3_combine(gradients, basis->gradients[i]), -1);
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
        changes[nodes + coil] = vec3_combine(gradients, source);
    }
}

static bool is_wanted(const Job *job, int element)
{
    return (material_of(job->field, element)->curve != NULL) == job->saturating;
}

/* Gives the pairs (i, j <= i) of its nodes and the coils, by rows. */
static void element_tangent(const Job *job, int element, double *out)
{
    const Field3d *field = job->field;
    int points = field->reference->point_count;
    int count = field->reference->node_count + field->grid.sources.columns;
    if (!is_wanted(job, element)) {
        return;
    }
    Local3d local;
    field3d_gather(field, job->unknowns, element, &local);
    ZERO(out, job->width);
    for (int q = 0; q < points; q++) {
        const Metric3d *metric = &metrics_of(field, element)[q];
        const Basis3d *basis = &field->reference->bases[q];
        Vec3 h = vec3_combine(metric->gradients, field3d_reference_h(field, &local, basis));
        Slope slope = slope_at(job->kind, material_of(field, element), h,
                               job->saturating ? &field->grid.latest_h[(long)element * points + q] : NULL);
        Vec3 changes[MOST_NODES_3D + MOST_COILS_3D];
        find_changes(field, element, q, changes);
        double *entry = out;
        for (int i = 0; i < count; i++) {
            Vec3 flux =
                vec3_step(vec3_scale(changes[i], metric->volume * slope.mu),
                          metric->volume * slope.extra * vec3_dot(slope.along, changes[i]), slope.along);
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

void field3d_tangent(Field *base, const double *unknowns, const double *companion, Tangent kind,
                     double *values)
{
    (void)companion;
    Field3d *field = (Field3d *)base;
    Grid3d *grid = &field->grid;
    int entries = pattern_entries(&base->pattern);
    int count = field->reference->node_count + grid->sources.columns;
    Job job = {.field = field,
               .unknowns = unknowns,
               .kind = kind,
               .work_out = element_tangent,
               .width = count * (count + 1) / 2};
    if (!grid->linear_tangent) {
        grid->linear_tangent = NEW(double, entries);
        grid->latest_h = NEW(Vec3, (long)grid->part_elements * field->reference->point_count);
    }
    if (grid->linear_tangent_deform != base->deform_count) {
        ZERO(grid->linear_tangent, entries);
        run_job(&job, grid->mesh.tets.count, add_tangent, grid->linear_tangent);
        grid->linear_tangent_deform = base->deform_count;
    }
    COPY(values, grid->linear_tangent, entries);
    job.saturating = true;
    run_job(&job, base->linear ? 0 : grid->part_elements, add_tangent, values);
}

static void element_energies(const Job *job, int element, double *out)
{
    const Field3d *field = job->field;
    const Material *material = material_of(field, element);
    Local3d local;
    field3d_gather(field, job->unknowns, element, &local);
    out[0] = out[1] = 0;
    for (int q = 0; q < field->reference->point_count; q++) {
        const Metric3d *metric = &metrics_of(field, element)[q];
        Vec3 h =
            vec3_combine(metric->gradients, field3d_reference_h(field, &local, &field->reference->bases[q]));
        Vec3 induced = vec3_scale(h, permeability_at(material, vec3_norm(h)).secant);
        double energy =
            material->curve ? bh_curve_energy(material->curve, vec3_norm(induced)) : vec3_dot(h, induced) / 2;
        out[0] += metric->volume * energy;
        out[1] += metric->volume * (vec3_dot(h, vec3_add(induced, metric->remanence)) - energy);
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
    Job job = {.field = field, .unknowns = state->unknowns, .work_out = element_energies, .width = 2};
    run_job(&job, field->grid.mesh.tets.count, add_energies, total);
    return (Energies){total[0], total[1]};
}
