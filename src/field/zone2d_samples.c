#include "field/zone2d_samples.h"

#include "fem/gauss.h"
#include "field/zone2d.h"

/* The one that stands still, if either does. */
static const Trace *guiding_face(const Zone2d *zone)
{
    return &zone->faces[zone->drawn->bodies[0] != BODY_FIXED];
}

bool zone2d_cell(const Field2d *field, int index, ZoneCell *cell)
{
    for (int z = 0; z < field->model->drawing.zone_count && index >= 0; z++) {
        const Zone2d *zone = &field->grid.zones[z];
        const SpanList *spans = &guiding_face(zone)->spans;
        int count = zone->drawn->sliding ? 0 : spans->count;
        if (index < count) {
            *cell = (ZoneCell){zone,
                               {spans->items[index].from, spans->items[index].to},
                               zone->drawn->across.high - zone->drawn->across.low};
            return true;
        }
        index -= count;
    }
    return false;
}

Box zone2d_cell_bounds(const ZoneCell *cell)
{
    const DrawnZone *drawn = cell->zone->drawn;
    const Joint *joint = &drawn->course.joint;
    Curve low = joint_track(joint, cell->along, joint_point(joint, 0, drawn->across.low));
    Curve high = joint_track(joint, cell->along, joint_point(joint, 0, drawn->across.high));
    Box box = curve_bounds(&low);
    box_merge(&box, curve_bounds(&high));
    return box;
}

static void expand(const Zone2d *zone, const double *slots, double along, GapSeries *series)
{
    double half = gap_window(&zone->gap) / 2;
    for (int face = 0; face < 2; face++) {
        double samples[WINDOW_TERMS + 1];
        trace_sample(&zone->faces[face], slots, (Interval){along - half, along + half}, WINDOW_TERMS + 1,
                     samples);
        gap_expand(samples, face, series);
    }
}

static Sample make_sample(const Field2d *field, const Zone2d *zone, double along, double across,
                          GapValue value)
{
    const Joint *joint = &zone->drawn->course.joint;
    Vec2 at = joint_point(joint, along, across);
    Vec2 gradient = vec2_step(vec2_scale(joint->direction, value.along), value.across,
                              (Vec2){joint->direction.y, joint->direction.x});
    if (joint->pivots) {
        gradient = vec2_rotate((Vec2){value.across / across, value.along / across}, along);
    }
    Sample sample = sample2d_from_gradient(field, PART_AIR, at, gradient, 0);
    sample.u = value.value;
    return sample;
}

static double between(Interval range, double fraction)
{
    return range.low + fraction * (range.high - range.low);
}

void zone2d_sample_grid(const Field2d *field, const FieldState *state, const ZoneCell *cell, int columns,
                        const double *along, int rows, const double *across, Sample *samples)
{
    const Zone2d *zone = cell->zone;
    GapProfile *profiles = NEW(GapProfile, rows);
    for (int row = 0; row < rows; row++) {
        double place = between(zone->drawn->across, across[row]);
        gap_profile(&zone->gap, zone->drawn->course.joint.pivots ? log(place) : place, &profiles[row]);
    }
    double *slots = zone2d_slots(field, state->unknowns, state->sources);
    for (int column = 0; column < columns; column++) {
        GapSeries series;
        double place = between(cell->along, along[column]);
        expand(zone, slots, place, &series);
        for (int row = 0; row < rows; row++) {
            *samples++ = make_sample(field, zone, place, between(zone->drawn->across, across[row]),
                                     gap_evaluate(&series, &profiles[row]));
        }
    }
    free(slots);
    free(profiles);
}

int zone2d_sample_cell(const Field2d *field, const FieldState *state, const ZoneCell *cell, Sample *samples)
{
    const Gauss *rule = gauss_legendre(MOST_ORDER + 1);
    const DrawnZone *drawn = cell->zone->drawn;
    zone2d_sample_grid(field, state, cell, rule->count, rule->points, rule->count, rule->points, samples);
    double area = (cell->along.high - cell->along.low) * cell->width;
    for (int q = 0; q < rule->count * rule->count; q++) {
        Sample *sample = &samples[q];
        sample->area = area * rule->weights[q / rule->count] * rule->weights[q % rule->count] *
                       vec2_norm(joint_velocity(&drawn->course.joint, sample->at));
        sample->volume = sample->area * field2d_width(field, sample->at) * model2d_copies(field->model);
    }
    return rule->count * rule->count;
}

bool zone2d_probe(const Field2d *field, const FieldState *state, Vec2 point, Sample *sample)
{
    for (int z = 0; z < field->model->drawing.zone_count; z++) {
        const Zone2d *zone = &field->grid.zones[z];
        const DrawnZone *drawn = zone->drawn;
        const SpanList *spans = &guiding_face(zone)->spans;
        double along = periodicity_along(&drawn->course, point);
        double across = (joint_across(&drawn->course.joint, point) - drawn->across.low) /
                        (drawn->across.high - drawn->across.low);
        bool abreast = drawn->course.period > 0 ||
                       (along >= spans->items[0].from && along <= spans->items[spans->count - 1].to);
        if (!drawn->sliding && abreast && across > 0 && across < 1) {
            zone2d_sample_grid(field, state, &(ZoneCell){zone, {along, along}, 0}, 1, &(double){0}, 1,
                               &across, sample);
            return true;
        }
    }
    return false;
}
