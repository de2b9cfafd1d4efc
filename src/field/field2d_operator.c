/* R(u) = integral of H(B(u)) · B(v) dV over the test functions v, and its tangent. */
#include "field/field2d.h"

typedef struct {
    const double *xx, *xy, *yy, *volume;
} Metric;

static Metric metric_of(const Grid *grid, int element)
{
    long points = grid->space.reference->point_count;
    const double *rows = grid->metric + METRIC_ROWS * points * element;
    return (Metric){rows + METRIC_XX * points, rows + METRIC_XY * points, rows + METRIC_YY * points,
                    rows + METRIC_VOLUME * points};
}

void field2d_measure(Field2d *field, int element)
{
    const Reference *reference = field->grid.space.reference;
    long points = reference->point_count;
    double *rows = field->grid.metric + METRIC_ROWS * points * element;
    double copies = model2d_copies(field->model);
    Mapping maps[MOST_POINTS];
    field2d_map_points(field, element, maps);
    for (int q = 0; q < points; q++) {
        const Mapping *map = &maps[q];
        double swept = vec2_cross(map->along_x, map->along_y) * field2d_width(field, map->at);
        double factor = 1 / square(swept);
        rows[METRIC_XX * points + q] = factor * vec2_dot(map->along_y, map->along_y);
        rows[METRIC_XY * points + q] = -factor * vec2_dot(map->along_x, map->along_y);
        rows[METRIC_YY * points + q] = factor * vec2_dot(map->along_x, map->along_x);
        rows[METRIC_VOLUME * points + q] = copies * reference->weights[q] * swept;
    }
}

/* The three areas of the field's scratch. */
typedef struct {
    double *local, *gradients, *tensors;
} Work;

static Work work_areas(const Field2d *field)
{
    const Reference *reference = field->grid.space.reference;
    double *gradients = field->scratch + (long)BATCH_LENGTH * reference->pair_count;
    return (Work){field->scratch, gradients, gradients + 2L * BATCH_LENGTH * reference->point_count};
}

static void find_gradients(const Field2d *field, const Batch *batch, const double *unknowns, Work work)
{
    const Space *space = &field->grid.space;
    space_gather(space, batch->first, batch->count, unknowns, 1, work.local);
    matrix_apply(&space->reference->gradients, batch->count, work.local, work.gradients);
}

/* Replaces the gradients g by nu G g dV. Returns the integral of nu B². */
static double weigh_gradients(const Material *material, Metric metric, int points, double *restrict gx,
                              double *restrict gy)
{
    double b_squared[MOST_POINTS];
    double weights[MOST_POINTS];
    for (int q = 0; q < points; q++) {
        double px = metric.xx[q] * gx[q] + metric.xy[q] * gy[q];
        double py = metric.xy[q] * gx[q] + metric.yy[q] * gy[q];
        b_squared[q] = px * gx[q] + py * gy[q];
        weights[q] = material->reluctivity * metric.volume[q];
        gx[q] = px;
        gy[q] = py;
    }
    for (int q = 0; q < points && material->curve; q++) {
        weights[q] =
            bh_curve_reluctivity(material->curve, sqrt(fabs(b_squared[q]))).secant * metric.volume[q];
    }
    double integral = 0;
    for (int q = 0; q < points; q++) {
        gx[q] *= weights[q];
        gy[q] *= weights[q];
        integral += weights[q] * b_squared[q];
    }
    return integral;
}

double field2d_residual(Field *base, const double *unknowns, double *residual)
{
    const Field2d *field = (const Field2d *)base;
    const Grid *grid = &field->grid;
    int points = grid->space.reference->point_count;
    Work work = work_areas(field);
    double scale = 0;
    ZERO(residual, base->size);
    vector_add(base->carried, -1, grid->magnet_load, residual);
    for (const Batch *batch = grid->batches.items; batch < grid->batches.items + grid->batches.count;
         batch++) {
        find_gradients(field, batch, unknowns, work);
        /* An applied field fills open space with energy that says nothing of the device. */
        bool counts = batch->part != PART_AIR || !grid->space.offsets;
        for (int i = 0; i < batch->count; i++) {
            double *gradient = work.gradients + 2L * i * points;
            double integral =
                weigh_gradients(field2d_material(field, batch->part), metric_of(grid, batch->first + i),
                                points, gradient, gradient + points);
            scale += counts ? integral : 0;
        }
        matrix_apply_transposed(&grid->space.reference->gradients, batch->count, work.gradients, work.local);
        space_scatter(&grid->space, batch->first, batch->count, work.local, residual);
    }
    return scale;
}

static void linear_tensor(double reluctivity, Metric metric, int points, double *restrict tensor)
{
    for (int q = 0; q < points; q++) {
        double weight = reluctivity * metric.volume[q];
        tensor[q] = weight * metric.xx[q];
        tensor[points + q] = weight * metric.xy[q];
        tensor[2 * points + q] = weight * metric.yy[q];
    }
}

/* The reluctivities to use at one point. Notes the line that they stand for. */
static Reluctivity linearise(const BhCurve *curve, Tangent kind, double b, Linearisation *line)
{
    Reluctivity nu = bh_curve_reluctivity(curve, b);
    double predicted = line->offset + line->slope * b;
    if (kind == TANGENT_CORRECTED && predicted < 0.97 * nu.secant * b) {
        nu.differential = bh_curve_chord(curve, b, predicted);
    } else if (kind == TANGENT_SECANT) {
        nu.differential = nu.secant;
    }
    *line = (Linearisation){(float)((nu.secant - nu.differential) * b), (float)nu.differential};
    return nu;
}

/* dH/dB is the differential reluctivity along B, and the secant one across it. */
static void saturating_tensor(const BhCurve *curve, Tangent kind, Metric metric, int points,
                              const double *gradient, Linearisation *lines, double *restrict tensor)
{
    for (int q = 0; q < points; q++) {
        Vec2 g = {gradient[q], gradient[points + q]};
        Vec2 p = {metric.xx[q] * g.x + metric.xy[q] * g.y, metric.xy[q] * g.x + metric.yy[q] * g.y};
        double b_squared = fabs(vec2_dot(p, g));
        Reluctivity nu = linearise(curve, kind, sqrt(b_squared), &lines[q]);
        double along = b_squared > 1e-200 ? (nu.differential - nu.secant) / b_squared : 0;
        tensor[q] = metric.volume[q] * (nu.secant * metric.xx[q] + along * p.x * p.x);
        tensor[points + q] = metric.volume[q] * (nu.secant * metric.xy[q] + along * p.x * p.y);
        tensor[2 * points + q] = metric.volume[q] * (nu.secant * metric.yy[q] + along * p.y * p.y);
    }
}

/* Adds the saturating parts at `unknowns`, or the linear ones if that is NULL. */
static void add_tangents(const Field2d *field, const double *unknowns, Tangent kind, double *values)
{
    const Grid *grid = &field->grid;
    int points = grid->space.reference->point_count;
    Work work = work_areas(field);
    for (const Batch *batch = grid->batches.items; batch < grid->batches.items + grid->batches.count;
         batch++) {
        const Material *material = field2d_material(field, batch->part);
        if ((material->curve != NULL) != (unknowns != NULL)) {
            continue;
        }
        if (material->curve) {
            find_gradients(field, batch, unknowns, work);
        }
        for (int i = 0; i < batch->count; i++) {
            Metric metric = metric_of(grid, batch->first + i);
            double *tensor = work.tensors + 3L * i * points;
            if (material->curve) {
                saturating_tensor(material->curve, kind, metric, points, work.gradients + 2L * i * points,
                                  grid->linearisations + (long)(batch->first + i) * points, tensor);
            } else {
                linear_tensor(material->reluctivity, metric, points, tensor);
            }
        }
        matrix_apply(&grid->space.reference->stiffness, batch->count, work.tensors, work.local);
        space_scatter_pairs(&grid->space, batch->first, batch->count, work.local, values);
    }
}

void field2d_tangent(Field *base, const double *unknowns, Tangent kind, double *values)
{
    Field2d *field = (Field2d *)base;
    Grid *grid = &field->grid;
    int entries = pattern_entries(&base->pattern);
    if (!grid->linear_tangent) {
        grid->linear_tangent = NEW(double, entries);
        grid->linearisations =
            NEW(Linearisation,
                base->linear ? 0 : (long)grid->space.element_count * grid->space.reference->point_count);
    }
    if (grid->linear_tangent_move != base->move_count) {
        ZERO(grid->linear_tangent, entries);
        add_tangents(field, NULL, kind, grid->linear_tangent);
        grid->linear_tangent_move = base->move_count;
    }
    COPY(values, grid->linear_tangent, entries);
    if (!base->linear) {
        add_tangents(field, unknowns, kind, values);
    }
}
