/* The compressible air: bodies carry their points, and the air's points follow by their weights. */
#include "fem/blend.h"
#include "field/force2d.h"

static Status blend_body(Field2d *field, int body, Error *error)
{
    const Layout *layout = &field->layout;
    BlendRole *roles = NEW(BlendRole, field->base.part_count);
    bool *sliding = NEW(bool, layout->edges.count);
    for (int part = 0; part < field->base.part_count; part++) {
        roles[part] = layout->drawing->parts[part].body == body ? BLEND_MOVED : BLEND_STILL;
    }
    for (int e = 0; e < layout->edges.count; e++) {
        const LayoutEdge *edge = &layout->edges.items[e];
        sliding[e] = layout->vertex_body[edge->from] == body || layout->vertex_body[edge->to] == body;
    }
    Grid *grid = &field->grid;
    Status status = blend_solve(&grid->mesh, &grid->edges, layout, roles, sliding,
                                matrix_row(&grid->blends, body), error);
    if (status == STATUS_OK) {
        status = force2d_find_shell(field, roles, sliding, matrix_row(&grid->shells, body), error);
    }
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

/* An element of the air suffers by losing its shape or by growing. */
double field2d_fitness(Field *base, const double *positions)
{
    const Field2d *field = (const Field2d *)base;
    const Grid *grid = &field->grid;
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
    bool moved = false;
    for (int body = 0; body < base->body_count; body++) {
        moved = moved || positions[body] != base->positions[body];
    }
    if (!moved) {
        return;
    }
    Mesh *mesh = &field->grid.mesh;
    place_points(field, positions, mesh->points.items);
    COPY(base->positions, positions, base->body_count);
    base->move_count++;
    for (int t = mesh->triangles.count - 1; t >= 0 && mesh->triangles.items[t].part == PART_AIR; t--) {
        field2d_measure(field, t);
    }
}
