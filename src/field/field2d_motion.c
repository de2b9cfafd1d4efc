/* Bodies carry their points. A lane goes with its body whole; elsewhere the air is compressible, and its
 * points follow by their weights. */
#include "fem/blend.h"
#include "field/force2d.h"
#include "field/sample2d.h"
#include "field/zone2d.h"

static Status carry_lane(Field2d *field, int body, const BlendRole *roles, bool *sliding, Error *error)
{
    const Layout *layout = &field->layout;
    Grid *grid = &field->grid;
    for (int p = 0; p < grid->mesh.points.count; p++) {
        matrix_row(&grid->blends, body)[p] =
            drawing_lane_at(layout->drawing, grid->mesh.points.items[p]) == body;
    }
    for (int e = 0; e < layout->edges.count; e++) {
        const LayoutEdge *edge = &layout->edges.items[e];
        sliding[e] = edge->face < 0 && layout_edge_keeps_its_place(layout, edge);
    }
    grid->by_zone[body] = !layout_carries_wall(layout, body);
    return grid->by_zone[body]
               ? STATUS_OK
               : force2d_find_shell(field, roles, sliding, matrix_row(&grid->shells, body), error);
}

static Status compress_air(Field2d *field, int body, const BlendRole *roles, bool *sliding, Error *error)
{
    const Layout *layout = &field->layout;
    Grid *grid = &field->grid;
    for (int e = 0; e < layout->edges.count; e++) {
        const LayoutEdge *edge = &layout->edges.items[e];
        sliding[e] = layout->vertex_body[edge->from] == body || layout->vertex_body[edge->to] == body;
    }
    TRY(blend_solve(&grid->mesh, &grid->edges, layout, roles, sliding, matrix_row(&grid->blends, body),
                    error));
    return force2d_find_shell(field, roles, sliding, matrix_row(&grid->shells, body), error);
}

static Status blend_body(Field2d *field, int body, Error *error)
{
    const Layout *layout = &field->layout;
    BlendRole *roles = NEW(BlendRole, field->base.part_count);
    bool *sliding = NEW(bool, layout->edges.count);
    for (int part = 0; part < field->base.part_count; part++) {
        roles[part] = layout->drawing->parts[part].body == body ? BLEND_MOVED : BLEND_STILL;
    }
    Status status = layout->drawing->bodies[body].zoned ? carry_lane(field, body, roles, sliding, error)
                                                        : compress_air(field, body, roles, sliding, error);
    free(roles);
    free(sliding);
    return status;
}

Status field2d_prepare_motion(Field2d *field, Error *error)
{
    Grid *grid = &field->grid;
    const Mesh *mesh = &grid->mesh;
    grid->rest_points = CLONE(Vec2, mesh->points.items, mesh->points.count);
    grid->rest_positions = CLONE(double, field->base.positions, field->base.body_count);
    grid->rest_quality = NEW(double, mesh->triangles.count);
    grid->by_zone = NEW(bool, field->base.body_count);
    grid->blends = matrix_zeroed(field->base.body_count, mesh->points.count);
    grid->shells = matrix_zeroed(field->base.body_count, mesh->points.count);
    for (int t = 0; t < mesh->triangles.count; t++) {
        grid->rest_quality[t] = mesh_quality(mesh, &mesh->triangles.items[t]);
    }
    for (int body = 0; body < field->base.body_count; body++) {
        TRY(blend_body(field, body, error));
    }
    return STATUS_OK;
}

static void place_points(const Field2d *field, const double *positions, Vec2 *points)
{
    const Grid *grid = &field->grid;
    COPY(points, grid->rest_points, grid->mesh.points.count);
    for (int body = 0; body < field->base.body_count; body++) {
        const double *weights = matrix_row(&grid->blends, body);
        double travel = positions[body] - grid->rest_positions[body];
        for (int p = 0; p < grid->mesh.points.count; p++) {
            points[p] = joint_move(&field->model->bodies[body].joint, weights[p] * travel, points[p]);
        }
    }
}

static double perimeter(const Vec2 *points, const Triangle *triangle)
{
    double sum = 0;
    for (int i = 0; i < 3; i++) {
        sum += vec2_distance(points[triangle->vertex[i]], points[triangle->vertex[(i + 1) % 3]]);
    }
    return sum;
}

/* Whether any body differs between two sets of positions, of those with lanes or of the others. */
static bool differ(const Field2d *field, const double *a, const double *b, bool zoned)
{
    for (int body = 0; body < field->base.body_count; body++) {
        if (field->model->bodies[body].zoned == zoned && a[body] != b[body]) {
            return true;
        }
    }
    return false;
}

/* The ends of a lane move with it. They feel what the lane feels less what the body does, and their effect on
 * the body goes about as the inverse cube of their distance. */
static Status check_lane_ends(const Field2d *field, const FieldState *state, int body, Error *error)
{
    const double most_error = 5e-3;
    const DrawnBody *drawn = &field->model->bodies[body];
    double force = force2d_on_body(&field->base, state, body);
    double change =
        3 * fabs((zone2d_force(field, state, body) - force) * field->base.positions[body]) / drawn->room;
    double reach = lesser(drawn->room, field->model->drawing.extent);
    if (change > most_error * fabs(force) &&
        change > most_error * 0.1 * sample2d_energies(&field->base, state).energy / reach) {
        return FAIL(
            error,
            "the wall or the end of the air moves with the zone of motion \"%s\", and at position %.4g "
            "that would change its force by about %.2g N; put it further off, or use am.zone.remesh{}",
            drawn->name, field->base.positions[body], change);
    }
    return STATUS_OK;
}

Status field2d_check_travel(const Field *base, const FieldState *state, Error *error)
{
    const Field2d *field = (const Field2d *)base;
    for (int body = 0; body < base->body_count; body++) {
        if (!field->model->bodies[body].zoned || field->model->drawing.zones->course.period > 0) {
            continue;
        }
        TRY(field_check_within_zone(field->model->bodies[body].name, field->model->bodies[body].travel,
                                    base->positions[body], error));
        if (!field->grid.by_zone[body]) {
            TRY(check_lane_ends(field, state, body, error));
        }
    }
    return STATUS_OK;
}

/* An element of the air suffers by losing its shape or by growing. */
double field2d_fitness(Field *base, const double *positions)
{
    const Field2d *field = (const Field2d *)base;
    const Grid *grid = &field->grid;
    if (!differ(field, positions, grid->rest_positions, false)) {
        return 1;
    }
    Mesh moved = grid->mesh;
    moved.points.items = NEW(Vec2, moved.points.count);
    place_points(field, positions, moved.points.items);
    double fitness = 1;
    for (int t = moved.triangles.count - 1; t >= 0 && moved.triangles.items[t].part == PART_AIR; t--) {
        const Triangle *triangle = &moved.triangles.items[t];
        fitness = lesser(fitness, mesh_quality(&moved, triangle) / grid->rest_quality[t]);
        fitness = lesser(fitness, square(perimeter(grid->rest_points, triangle) /
                                         perimeter(moved.points.items, triangle)));
    }
    free(moved.points.items);
    return fitness;
}

void field2d_deform(Field *base, const double *positions)
{
    Field2d *field = (Field2d *)base;
    bool deforms = differ(field, positions, base->positions, false);
    bool slides = differ(field, positions, base->positions, true);
    if (!deforms && !slides) {
        return;
    }
    Mesh *mesh = &field->grid.mesh;
    place_points(field, positions, mesh->points.items);
    COPY(base->positions, positions, base->body_count);
    base->move_count++;
    base->deform_count += deforms;
    for (int t = mesh->triangles.count - 1; deforms && t >= 0 && mesh->triangles.items[t].part == PART_AIR;
         t--) {
        field2d_measure(field, t);
    }
    if (slides) {
        zone2d_place(field, positions);
    }
}
