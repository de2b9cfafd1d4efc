/* Bodies carry their points. A lane goes with its body whole; elsewhere the air is compressible, and its
 * points follow by their weights. */
#include "field/force3d.h"
#include "geometry/triangle3.h"

static bool slides_along(const Field3d *field, const Joint3 *joint, int face)
{
    int vertices[3];
    topology_face_vertices(&field->grid.mesh, &field->grid.topology.faces.items[face], vertices);
    const Vec3 *points = field->grid.mesh.points.items;
    Vec3 normal =
        vec3_unit(triangle3_area((Vec3[]){points[vertices[0]], points[vertices[1]], points[vertices[2]]}));
    return (joint->pivots ? vec3_norm(vec3_cross(joint->axis, normal))
                          : fabs(vec3_dot(joint->axis, normal))) < 1e-6;
}

static Status blend_body(Field3d *field, int body, Error *error)
{
    const Drawing3d *drawing = &field->model->drawing;
    Grid3d *grid = &field->grid;
    BlendRole *roles = NEW(BlendRole, drawing->part_count);
    BlendRole *face_roles = NEW(BlendRole, grid->topology.faces.count);
    for (int part = 0; part < drawing->part_count; part++) {
        roles[part] = drawing->parts[part].body == body ? BLEND_MOVED : BLEND_STILL;
    }
    for (int face = 0; face < grid->topology.faces.count; face++) {
        bool slides = field3d_wall(field, face) && slides_along(field, &drawing->bodies[body].joint, face);
        face_roles[face] = slides ? BLEND_FREE : BLEND_STILL;
    }
    double *weights = matrix_row(&grid->blends, body);
    for (int i = 0; i < 4 * grid->mesh.tets.count; i++) {
        weights[grid->mesh.tets.items[i / 4].vertex[i % 4]] = grid->mesh.tets.items[i / 4].lane == body;
    }
    Status status = drawing->bodies[body].zoned ? STATUS_OK
                                                : blend3d_solve(field3d_fabric(field), roles, face_roles,
                                                                BLEND_SPARE_SMALL, weights, error);
    if (status == STATUS_OK) {
        status = force3d_find_shell(field, roles, face_roles, matrix_row(&grid->shells, body), error);
    }
    free(roles);
    free(face_roles);
    return status;
}

Status field3d_prepare_motion(Field3d *field, Error *error)
{
    Grid3d *grid = &field->grid;
    const Mesh3d *mesh = &grid->mesh;
    int bodies = field->base.body_count;
    if (bodies == 0) {
        return STATUS_OK;
    }
    grid->rest = *mesh;
    grid->rest.points.items = CLONE(Vec3, mesh->points.items, mesh->points.count);
    grid->rest.tets.items = CLONE(Tet, mesh->tets.items, mesh->tets.count);
    grid->rest_positions = CLONE(double, field->base.positions, bodies);
    grid->rest_quality = NEW(double, mesh->tets.count);
    grid->blends = matrix_zeroed(bodies, mesh->points.count);
    grid->shells = matrix_zeroed(bodies, mesh->points.count);
    for (int t = 0; t < mesh->tets.count; t++) {
        grid->rest_quality[t] = mesh3d_quality(mesh->points.items, &mesh->tets.items[t]);
    }
    for (int body = 0; body < bodies; body++) {
        TRY(blend_body(field, body, error));
    }
    return STATUS_OK;
}

static void place_points(const Field3d *field, const double *positions, Vec3 *points)
{
    const Grid3d *grid = &field->grid;
    COPY(points, grid->rest.points.items, grid->mesh.points.count);
    for (int body = 0; body < field->base.body_count; body++) {
        const double *weights = matrix_row(&grid->blends, body);
        double travel = positions[body] - grid->rest_positions[body];
        for (int p = 0; p < grid->mesh.points.count; p++) {
            points[p] =
                joint3_move(&field->model->drawing.bodies[body].joint, weights[p] * travel, points[p]);
        }
    }
}

static void turn_bulges(Field3d *field, const double *positions)
{
    Grid3d *grid = &field->grid;
    for (int i = 0; i < 6 * grid->mesh.tets.count; i++) {
        const Tet *rest = &grid->rest.tets.items[i / 6];
        Vec3 bulge = rest->bulge[i % 6];
        for (int body = 0; body < field->base.body_count && vec3_dot(bulge, bulge) > 0; body++) {
            const double *weights = matrix_row(&grid->blends, body);
            double weight =
                (weights[rest->vertex[TET_EDGES[i % 6][0]]] + weights[rest->vertex[TET_EDGES[i % 6][1]]]) / 2;
            bulge = joint3_turn(&field->model->drawing.bodies[body].joint,
                                weight * (positions[body] - grid->rest_positions[body]), bulge);
        }
        grid->mesh.tets.items[i / 6].bulge[i % 6] = bulge;
    }
}

/* Whether any body differs between two sets of positions, of those with lanes or of the others. */
static bool differ(const Field3d *field, const double *a, const double *b, bool zoned)
{
    for (int body = 0; body < field->base.body_count; body++) {
        if (field->model->drawing.bodies[body].zoned == zoned && a[body] != b[body]) {
            return true;
        }
    }
    return false;
}

/* An element of the air suffers by losing its shape, though a flat one still holds a gap's even field. */
double field3d_fitness(Field *base, const double *positions)
{
    const Field3d *field = (const Field3d *)base;
    const Grid3d *grid = &field->grid;
    if (!differ(field, positions, grid->rest_positions, false)) {
        return 1;
    }
    Vec3 *points = NEW(Vec3, grid->mesh.points.count);
    place_points(field, positions, points);
    double least = 1;
    for (int t = grid->part_elements; t < grid->mesh.tets.count; t++) {
        const Tet *tet = &grid->mesh.tets.items[t];
        if (grid->rest_quality[t] < 1e-3) {
            continue; /* a thin layer on a curved face, whose corners say nothing of its shape */
        }
        double growth = mesh3d_volume(points, tet) / mesh3d_volume(grid->rest.points.items, tet);
        least = lesser(least, lesser(mesh3d_quality(points, tet) / grid->rest_quality[t], 1 / fabs(growth)));
    }
    free(points);
    return least > 0 ? sqrt(least) : least;
}

void field3d_apply_field(Field3d *field)
{
    if (vec3_norm(field->model->applied) > 0) {
        (field->model->vector ? field3d_lift_applied_field : field3d_load_applied_field)(field);
    }
}

void field3d_deform(Field *base, const double *positions)
{
    Field3d *field = (Field3d *)base;
    bool deforms = differ(field, positions, base->positions, false);
    bool slides = differ(field, positions, base->positions, true);
    if (!deforms && !slides) {
        return;
    }
    place_points(field, positions, field->grid.mesh.points.items);
    turn_bulges(field, positions);
    COPY(base->positions, positions, base->body_count);
    base->move_count++;
    base->deform_count += deforms;
    if (deforms) {
        field3d_measure(field, field->grid.part_elements);
    }
    field3d_apply_field(field);
    if (slides) {
        field3d_place_mortar(field);
    }
}

Status field3d_check_travel(const Field *base, const FieldState *state, Error *error)
{
    (void)state;
    const Drawing3d *drawing = &((const Field3d *)base)->model->drawing;
    for (const DrawnZone3d *zone = drawing->zones; zone < drawing->zones + drawing->zone_count; zone++) {
        const DrawnBody3d *body = &drawing->bodies[zone->body];
        if (zone->periodicity < 0 && !body->joint.pivots) {
            TRY(field_check_within_zone(body->name, body->travel, base->positions[zone->body], error));
        }
    }
    return STATUS_OK;
}
