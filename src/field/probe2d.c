/* Finds the field at any point of the whole device. */
#include "field/zone2d_samples.h"

static bool may_hold(const Mesh *mesh, const Triangle *triangle, Vec2 point)
{
    Box box = box_empty();
    for (int i = 0; i < 3; i++) {
        box_include(&box, mesh->points.items[triangle->vertex[i]]);
    }
    double margin =
        (triangle_is_curved(triangle) ? 0.2 : 1e-6) * (box.high.x - box.low.x + box.high.y - box.low.y);
    return point.x >= box.low.x - margin && point.x <= box.high.x + margin && point.y >= box.low.y - margin &&
           point.y <= box.high.y + margin;
}

/* Returns the element, or -1. A point on a part's surface belongs to the part. */
static int locate(const Mesh *mesh, Vec2 point, Vec2 *reference)
{
    int best = -1;
    double least_outside = 1e-3; /* round-off, or a curved side that is an arc only to this much */
    for (int t = 0; t < mesh->triangles.count && least_outside > 1e-9; t++) {
        Vec2 candidate;
        if (!may_hold(mesh, &mesh->triangles.items[t], point)) {
            continue;
        }
        double outside = mesh_unmap(mesh, &mesh->triangles.items[t], point, &candidate);
        if (outside < least_outside) {
            least_outside = outside;
            *reference = candidate;
            best = t;
        }
    }
    return best;
}

static bool probe_in_part(const Field2d *field, const FieldState *state, Vec2 point, int part, Sample *sample)
{
    Vec2 reference;
    int element = locate(&field->grid.mesh, point, &reference);
    if (element < 0 || field->grid.mesh.triangles.items[element].part != part) {
        return false;
    }
    *sample = sample2d_at(field, state, element, reference);
    return true;
}

/* grad u / r magnifies errors towards the axis. Within `radius` of it, quantities that are even in
 * r are taken as a + b r², and odd ones as a r + b r³, through the samples at that radius and twice
 * it. */
static bool probe_near_axis(const Field2d *field, const FieldState *state, Vec2 point, int part,
                            double radius, Sample *sample)
{
    Sample near;
    Sample far;
    if (!probe_in_part(field, state, (Vec2){radius, point.y}, part, &near) ||
        !probe_in_part(field, state, (Vec2){2 * radius, point.y}, part, &far)) {
        return false;
    }
    double r = point.x / radius;
    double share = (square(r) - 1) / 3;
    *sample = near;
    sample->at = point;
    sample->u = square(r) * (near.u + share * (far.u / 4 - near.u));
    sample->b =
        (Vec2){r * (near.b.x + share * (far.b.x / 2 - near.b.x)), near.b.y + share * (far.b.y - near.b.y)};
    sample->h =
        (Vec2){r * (near.h.x + share * (far.h.x / 2 - near.h.x)), near.h.y + share * (far.h.y - near.h.y)};
    if (!field2d_material(field, part)->curve) { /* the flux is more exact than its slope */
        double mean_near = near.u / (PI * square(radius));
        double mean_far = far.u / (4 * PI * square(radius));
        double b = mean_near + (2 * square(r) - 1) / 3 * (mean_far - mean_near);
        sample->h.y += field2d_material(field, part)->reluctivity * (b - sample->b.y);
        sample->b.y = b;
    }
    sample->eddy_density = r * (near.eddy_density + share * (far.eddy_density / 2 - near.eddy_density));
    sample->energy_density += share * (far.energy_density - near.energy_density);
    return true;
}

static bool probe_drawing(const Field2d *field, const FieldState *state, Vec2 point, Sample *sample)
{
    const Mesh *mesh = &field->grid.mesh;
    Vec2 reference;
    int element = locate(mesh, point, &reference);
    if (element < 0) {
        return false;
    }
    if (field->model->scalar) { /* which is regular on the axis */
        *sample = sample2d_at(field, state, element, reference);
        return true;
    }
    const Triangle *triangle = &mesh->triangles.items[element];
    double radius = 0;
    for (int i = 0; i < 3 && field->model->axisymmetric; i++) {
        radius = greater(radius, 0.3 * mesh->points.items[triangle->vertex[i]].x);
    }
    for (int attempt = 0; attempt < 24 && field->model->axisymmetric && point.x < radius;
         attempt++, radius /= 2) {
        if (probe_near_axis(field, state, point, triangle->part, radius, sample)) {
            return true;
        }
    }
    Vec2 centroid = {1.0 / 3, 1.0 / 3};
    bool on_axis = field->model->axisymmetric && point.x <= 0;
    *sample =
        sample2d_at(field, state, element, on_axis ? vec2_between(reference, centroid, 0.3) : reference);
    return true;
}

Sample sample2d_repeated(const Periodicity *periodicity, Sample sample, double periods)
{
    double travel = periods * periodicity->period;
    double turn = periodicity->joint.pivots ? travel : 0;
    double sign = fmod(periods, 2) != 0 ? periodicity->sign : 1;
    sample.at = joint_move(&periodicity->joint, travel, sample.at);
    sample.b = vec2_scale(vec2_rotate(sample.b, turn), sign);
    sample.h = vec2_scale(vec2_rotate(sample.h, turn), sign);
    sample.u *= sign;
    sample.source_density *= sign;
    sample.eddy_density *= sign;
    return sample;
}

/* Tries the point, and then its image in the period that is meshed, by each periodicity from `index` on. */
static bool probe_periods(const Field2d *field, const FieldState *state, Vec2 point, int index,
                          Sample *sample)
{
    const Drawing *drawing = &field->model->drawing;
    if (index == drawing->periodicity_count) {
        return zone2d_probe(field, state, point, sample) || probe_drawing(field, state, point, sample);
    }
    const Periodicity *repeat = &drawing->periodicities[index];
    double start = repeat->start;
    if (drawing->zone_count > 0 && drawing->zones->wraps &&
        vec2_dot(repeat->joint.direction, vec2_left(drawing->zones->course.joint.direction)) == 0) {
        start += drawing_lane_shift(drawing, drawing_lane_at(drawing, point), field->base.positions);
    }
    double place = (periodicity_along(repeat, point) - start) / repeat->period;
    double periods = floor(place);
    if (periods != 0 && probe_periods(field, state, point, index + 1, sample)) {
        return true; /* the air may have some other outline than the period's */
    }
    if (!probe_periods(field, state, joint_move(&repeat->joint, -periods * repeat->period, point), index + 1,
                       sample)) {
        return false;
    }
    *sample = sample2d_repeated(repeat, *sample, periods);
    return true;
}

/* A point on a sliding surface takes the field of the side that stands still. */
static Vec2 off_slits(const Drawing *drawing, Vec2 point)
{
    const DrawnZone *slit = drawing_slit_at(drawing, point);
    return slit ? drawn_zone_project(slit, slit->bodies[0] != BODY_FIXED, point) : point;
}

bool sample2d_probe_unmirrored(const Field2d *field, const FieldState *state, Vec2 point, Sample *sample)
{
    if (!probe_periods(field, state, off_slits(&field->model->drawing, point), 0, sample)) {
        return false;
    }
    sample->at = point;
    return true;
}

Sample sample2d_mirrored(const Field2d *field, Sample sample, int axis)
{
    const Mirror *mirror = &field->model->mirrors[axis];
    double *across = axis == 0 ? &sample.at.x : &sample.at.y;
    *across = 2 * mirror->position - *across;
    Vec2 signs =
        axis == 0 ? (Vec2){mirror->parity, -mirror->parity} : (Vec2){-mirror->parity, mirror->parity};
    sample.b = (Vec2){signs.x * sample.b.x, signs.y * sample.b.y};
    sample.h = (Vec2){signs.x * sample.h.x, signs.y * sample.h.y};
    sample.u *= field->model->scalar ? -mirror->parity : mirror->parity;
    sample.source_density *= mirror->parity;
    sample.eddy_density *= mirror->parity;
    return sample;
}

bool sample2d_probe(const Field2d *field, const FieldState *state, Vec2 point, Sample *sample)
{
    double *coordinates[2] = {&point.x, &point.y};
    bool beyond[2];
    for (int axis = 0; axis < 2; axis++) {
        const Mirror *mirror = &field->model->mirrors[axis];
        beyond[axis] = mirror->parity != 0 && *coordinates[axis] < mirror->position;
        if (beyond[axis]) {
            *coordinates[axis] = 2 * mirror->position - *coordinates[axis];
        }
    }
    if (!sample2d_probe_unmirrored(field, state, point, sample)) {
        return false;
    }
    for (int axis = 0; axis < 2; axis++) {
        *sample = beyond[axis] ? sample2d_mirrored(field, *sample, axis) : *sample;
    }
    return true;
}
