#include "field/zone2d.h"

#include "fem/gap_element.h"
#include "fem/mortar.h"

enum { SLOT_GIVEN = -1 }; /* until the last slot's number is known */

static TraceNode trace_node(Field2d *field, long place, int *slot_of)
{
    const Space *space = &field->grid.space;
    int unknown = space->unknowns[place];
    if (unknown < 0) {
        return (TraceNode){SLOT_GIVEN, space->offsets ? space->offsets[place] : 0};
    }
    if (slot_of[unknown] < 0) {
        slot_of[unknown] = PUSH(field->base.faces, unknown);
    }
    return (TraceNode){slot_of[unknown], space->signs[place]};
}

static void add_span(Field2d *field, const MeshEdge *edge, int face, int *slot_of)
{
    Zone2d *zone = &field->grid.zones[face / 2];
    const Periodicity *course = &zone->drawn->course;
    const Reference *reference = field->grid.space.reference;
    Curve curve = mesh_edge_curve(&field->grid.mesh, edge);
    double run = course->joint.pivots ? curve.sweep
                                      : vec2_dot(course->joint.direction, vec2_sub(curve.end, curve.start));
    double middle = periodicity_along(course, curve_point(&curve, 0.5));
    Span span = {.from = middle - fabs(run) / 2, .to = middle + fabs(run) / 2};
    for (int i = 0; i <= reference->order; i++) {
        int node = reference_side_node(reference, edge->side, run > 0 ? i : reference->order - i);
        span.nodes[i] = trace_node(field, (long)edge->triangle[0] * reference->node_count + node, slot_of);
    }
    PUSH(zone->faces[face % 2].spans, span);
}

static int compare_spans(const void *a, const void *b)
{
    double difference = ((const Span *)a)->from - ((const Span *)b)->from;
    return (difference > 0) - (difference < 0);
}

static void finish_trace(Trace *trace, int last_slot)
{
    qsort(trace->spans.items, (size_t)trace->spans.count, sizeof(Span), compare_spans);
    for (int i = 0; i < trace->spans.count * trace->node_count; i++) {
        int *slot = &trace->spans.items[i / trace->node_count].nodes[i % trace->node_count].slot;
        *slot = *slot == SLOT_GIVEN ? last_slot : *slot;
    }
}

static Zone2d make_zone(const Field2d *field, const DrawnZone *drawn)
{
    const Model2d *model = field->model;
    Trace empty = trace_create(field->grid.space.reference, drawn->course.period, drawn->course.sign);
    Zone2d zone = {
        .drawn = drawn, .faces = {empty, empty}, .gap = {drawn->across.low, drawn->across.high, 0}};
    if (drawn->course.joint.pivots) {
        zone.gap = (Gap){log(drawn->across.low), log(drawn->across.high), 0};
    } else if (model->axisymmetric) {
        zone.gap.power = model->scalar ? 1 : -1;
    }
    double permeance = MU0 * (model->axisymmetric ? 2 * PI : model->depth);
    zone.coefficient = model2d_copies(model) * (model->scalar ? permeance : 1 / permeance);
    if (!drawn->sliding) {
        zone.kernels = gap_kernels_create(&zone.gap);
    }
    return zone;
}

static Slit slit_of(const Zone2d *zone)
{
    return (Slit){zone->gap.high - zone->gap.low, zone->coefficient * pow(zone->gap.low, zone->gap.power)};
}

static void add_still_terms(Zone2d *zone)
{
    Bond *bond = &zone->bond;
    if (zone->drawn->sliding) {
        mortar_add_along(bond, slit_of(zone), &zone->faces[zone->first]);
        return;
    }
    gap_element_add(bond, &zone->kernels, KERNEL_LOW, zone->coefficient, &zone->faces[0], &zone->faces[0]);
    gap_element_add(bond, &zone->kernels, KERNEL_HIGH, zone->coefficient, &zone->faces[1], &zone->faces[1]);
}

static void find_faces(Field2d *field)
{
    const Grid *grid = &field->grid;
    int *slot_of = ints_filled(grid->space.unknown_count, -1);
    for (const MeshEdge *edge = grid->edges.list.items;
         edge < grid->edges.list.items + grid->edges.list.count; edge++) {
        const LayoutEdge *source = mesh_edge_source(&grid->mesh, &field->layout, edge);
        if (source && source->face >= 0) {
            add_span(field, edge, source->face, slot_of);
        }
    }
    free(slot_of);
}

void zone2d_create(Field2d *field)
{
    const Drawing *drawing = &field->model->drawing;
    Grid *grid = &field->grid;
    grid->zones = NEW(Zone2d, drawing->zone_count);
    for (int z = 0; z < drawing->zone_count; z++) {
        grid->zones[z] = make_zone(field, &drawing->zones[z]);
    }
    find_faces(field);
    for (Zone2d *zone = grid->zones; zone < grid->zones + drawing->zone_count; zone++) {
        finish_trace(&zone->faces[0], field->base.faces.count);
        finish_trace(&zone->faces[1], field->base.faces.count);
        zone->first = zone->faces[1].spans.count > zone->faces[0].spans.count;
        add_still_terms(zone);
        zone->still_blocks = zone->bond.slots.ends.count;
    }
}

void zone2d_free(Field2d *field)
{
    Grid *grid = &field->grid;
    for (int z = 0; grid->zones && z < field->model->drawing.zone_count; z++) {
        free(grid->zones[z].faces[0].spans.items);
        free(grid->zones[z].faces[1].spans.items);
        bond_free(&grid->zones[z].bond);
        gap_kernels_free(&grid->zones[z].kernels);
    }
    free(grid->zones);
    free(field->base.faces.items);
    field->base.faces = (IntList){0};
    sparse_free(&field->base.zones);
}

static void place_zone(const Drawing *drawing, Zone2d *zone, const double *positions)
{
    for (int face = 0; face < 2; face++) {
        zone->faces[face].shift = drawing_lane_shift(drawing, zone->drawn->bodies[face], positions);
    }
    bond_truncate(&zone->bond, zone->still_blocks);
    const Trace *first = &zone->faces[zone->first];
    const Trace *second = &zone->faces[1 - zone->first];
    if (zone->drawn->sliding) {
        mortar_add_across(&zone->bond, slit_of(zone), first, second);
    } else {
        gap_element_add(&zone->bond, &zone->kernels, KERNEL_ACROSS, zone->coefficient, first, second);
    }
}

void zone2d_place(Field2d *field, const double *positions)
{
    const Drawing *drawing = &field->model->drawing;
    const Bond **bonds = NEW(const Bond *, drawing->zone_count);
    for (int z = 0; z < drawing->zone_count; z++) {
        place_zone(drawing, &field->grid.zones[z], positions);
        bonds[z] = &field->grid.zones[z].bond;
    }
    bond_make_matrix(bonds, drawing->zone_count, field->base.faces.count + 1, &field->base.zones);
    free(bonds);
}

void zone2d_couple(const Field2d *field, Cliques *cliques)
{
    const Pattern *pattern = &field->base.zones.pattern;
    const IntList *faces = &field->base.faces;
    for (int row = 0; row < faces->count; row++) {
        for (int k = pattern->row_start[row];
             k < pattern->row_start[row + 1] && pattern->columns[k] < faces->count; k++) {
            cliques_add(cliques, (int[]){faces->items[row], faces->items[pattern->columns[k]]}, 2);
        }
    }
}

double *zone2d_slots(const Field2d *field, const double *unknowns, double sources)
{
    const IntList *faces = &field->base.faces;
    double *slots = NEW(double, faces->count + 1);
    for (int i = 0; i < faces->count; i++) {
        slots[i] = unknowns[faces->items[i]];
    }
    slots[faces->count] = sources;
    return slots;
}

double zone2d_apply(const Field2d *field, const double *unknowns, double sources, double *residual)
{
    const Sparse *zones = &field->base.zones;
    double *slots = zone2d_slots(field, unknowns, sources);
    double *product = NEW(double, zones->pattern.size);
    for (int z = 0; z < field->model->drawing.zone_count; z++) {
        bond_apply(&field->grid.zones[z].bond, slots, product);
    }
    for (int i = 0; i < field->base.faces.count && residual; i++) {
        residual[field->base.faces.items[i]] += product[i];
    }
    double sum = vector_dot(zones->pattern.size, slots, product);
    free(product);
    free(slots);
    return sum;
}

/* The energy falls at constant flux, or the coenergy rises at constant potential. */
double zone2d_force(const Field2d *field, const FieldState *state, int body)
{
    const Drawing *drawing = &field->model->drawing;
    double *slots = zone2d_slots(field, state->unknowns, state->sources);
    double rise = 0;
    for (const Zone2d *zone = field->grid.zones; zone < field->grid.zones + drawing->zone_count; zone++) {
        const int *lanes = zone->drawn->bodies;
        int sign = (lanes[1 - zone->first] == body) - (lanes[zone->first] == body);
        rise += sign * bond_drift(&zone->bond, slots);
    }
    free(slots);
    return drawing_lane_sense(drawing, body) * (field->model->scalar ? rise : -rise);
}
