/* Parts that are not magnetic feel J × B. For the others, virtual work: moving each point by its
 * weight w gives F = -integral of T grad w dV over the shell where w varies, with T the Maxwell
 * stress, less the weighted J × B on any currents in that shell.
 *
 * The shell runs through everything that is not magnetic. It thus keeps clear of the moved parts'
 * own strong field wherever it can, which matters for a small force on a magnet. */
#include "field/force2d.h"

#include "field/sample2d.h"
#include "field/zone2d.h"

static void add_force(Wrench *wrench, const Sample *sample, Vec2 centre, Vec2 density)
{
    wrench->force = vec2_step(wrench->force, sample->volume, density);
    wrench->torque += sample->volume * vec2_cross(vec2_sub(sample->at, centre), density);
}

static Vec2 lorentz_density(const Field2d *field, const Sample *sample)
{
    return vec2_scale(vec2_left(sample->b),
                      field2d_handedness(field) * (sample->source_density + sample->eddy_density));
}

static void add_lorentz(const Field2d *field, const FieldState *state, int element, Vec2 centre,
                        Wrench *wrench)
{
    Sample samples[MOST_POINTS];
    int count = sample2d_element(field, state, element, samples, NULL);
    for (int q = 0; q < count; q++) {
        add_force(wrench, &samples[q], centre, lorentz_density(field, &samples[q]));
    }
}

static void add_stress(const Field2d *field, const FieldState *state, int element, const double *weights,
                       Vec2 centre, Wrench *wrench)
{
    const Triangle *triangle = &field->grid.mesh.triangles.items[element];
    double first = weights[triangle->vertex[0]];
    Vec2 rise = {weights[triangle->vertex[1]] - first, weights[triangle->vertex[2]] - first};
    if (first == 0 && rise.x == 0 && rise.y == 0) {
        return;
    }
    Sample samples[MOST_POINTS];
    Mapping maps[MOST_POINTS];
    int count = sample2d_element(field, state, element, samples, maps);
    for (int q = 0; q < count; q++) {
        const Sample *sample = &samples[q];
        Vec2 gradient = mapping_gradient(&maps[q], rise);
        Vec2 density = vec2_step(vec2_scale(gradient, sample->energy_density), -vec2_dot(sample->b, gradient),
                                 sample->h);
        double weight = first + vec2_dot(rise, field->grid.space.reference->points[q]);
        add_force(wrench, sample, centre, vec2_step(density, -weight, lorentz_density(field, sample)));
    }
}

/* What is left once the images are added, round the axis or in the planes of symmetry. */
static Wrench whole_device(const Model2d *model, Wrench wrench, Vec2 centre)
{
    const Mirror *mirrors = model->mirrors;
    if (model->axisymmetric || mirrors[0].parity != 0) {
        wrench.force.x = 0;
    }
    if (mirrors[1].parity != 0) {
        wrench.force.y = 0;
    }
    if (model2d_copies(model) > 1) {
        wrench.torque =
            vec2_cross(vec2_sub((Vec2){mirrors[0].position, mirrors[1].position}, centre), wrench.force);
    }
    return wrench;
}

static BlendRole role_of(const Field2d *field, const BlendRole *roles, int part)
{
    return shell_role(roles, part, field2d_material(field, part));
}

/* `weights` is NULL where no moved part is magnetic. */
static Wrench integrate(const Field2d *field, const FieldState *state, const BlendRole *roles,
                        const double *weights, Vec2 centre)
{
    Wrench wrench = {0};
    for (int element = 0; element < field->grid.space.element_count; element++) {
        BlendRole role = role_of(field, roles, field->grid.mesh.triangles.items[element].part);
        if (weights && role == BLEND_FREE) {
            add_stress(field, state, element, weights, centre, &wrench);
        } else if (!weights && role == BLEND_MOVED) {
            add_lorentz(field, state, element, centre, &wrench);
        }
    }
    return whole_device(field->model, wrench, centre);
}

static bool moves_magnetic_part(const Field2d *field, const BlendRole *roles)
{
    for (int part = 0; part < field->base.part_count; part++) {
        if (roles[part] == BLEND_MOVED && material_is_magnetic(field2d_material(field, part))) {
            return true;
        }
    }
    return false;
}

Status force2d_find_shell(const Field2d *field, const BlendRole *roles, const bool *sliding, double *weights,
                          Error *error)
{
    if (!moves_magnetic_part(field, roles)) {
        return STATUS_OK;
    }
    BlendRole *opened = NEW(BlendRole, field->base.part_count);
    for (int part = 0; part < field->base.part_count; part++) {
        opened[part] = role_of(field, roles, part);
    }
    Status status =
        blend_solve(&field->grid.mesh, &field->grid.edges, &field->layout, opened, sliding, weights, error);
    free(opened);
    return status;
}

double force2d_on_body(const Field *base, const FieldState *state, int body)
{
    const Field2d *field = (const Field2d *)base;
    if (field->grid.by_zone[body]) {
        return zone2d_force(field, state, body);
    }
    const Joint *joint = &field->model->bodies[body].joint;
    BlendRole *roles = NEW(BlendRole, base->part_count);
    for (int part = 0; part < base->part_count; part++) {
        roles[part] = field->model->drawing.parts[part].body == body ? BLEND_MOVED : BLEND_STILL;
    }
    const double *weights = moves_magnetic_part(field, roles) ? matrix_row(&field->grid.shells, body) : NULL;
    Wrench wrench = integrate(field, state, roles, weights, joint->centre);
    free(roles);
    return joint->pivots ? wrench.torque : vec2_dot(wrench.force, joint->direction);
}

/* For each of the layout's vertices, a moved part that has it or its periodic twin, or -1. */
static int *moved_vertices(const Layout *layout, const BlendRole *roles)
{
    int *holder = ints_filled(layout->vertices.count, -1);
    for (const LayoutEdge *edge = layout->edges.items; edge < layout->edges.items + layout->edges.count;
         edge++) {
        int parts[3] = {edge->left, edge->right,
                        edge->twin >= 0 ? layout->edges.items[edge->twin].left : PART_AIR};
        for (int i = 0; i < 3; i++) {
            if (parts[i] >= 0 && roles[parts[i]] == BLEND_MOVED) {
                holder[edge->from] = holder[edge->to] = parts[i];
            }
        }
    }
    return holder;
}

static Status check_contacts(const Field2d *field, const BlendRole *roles, bool *touches_border, Error *error)
{
    const Layout *layout = &field->layout;
    int *holder = moved_vertices(layout, roles);
    Status status = STATUS_OK;
    for (int i = 0; i < 4 * layout->edges.count && status == STATUS_OK; i++) {
        const LayoutEdge *edge = &layout->edges.items[i / 4];
        int vertex = i & 1 ? edge->from : edge->to;
        int part = i & 2 ? edge->left : edge->right;
        if (holder[vertex] < 0) {
            continue;
        }
        bool is_wall = part == PART_OUTSIDE && !layout_edge_is_seam(layout, edge);
        *touches_border = *touches_border || (is_wall && drawing_meshes(layout->drawing, edge->left));
        if (role_of(field, roles, part) == BLEND_STILL) {
            const DrawnPart *parts = layout->drawing->parts;
            status = FAIL(error,
                          "region \"%s\" touches the magnetic region \"%s\" near (%.4g, %.4g), so no shell "
                          "of air carries its force; "
                          "leave a small gap, or ask for the force on both together",
                          parts[holder[vertex]].name, parts[part].name, layout->vertices.items[vertex].x,
                          layout->vertices.items[vertex].y);
        }
    }
    free(holder);
    return status;
}

static Status shell_weights(const Field2d *field, const BlendRole *roles, double *weights,
                            bool *touches_border, Error *error)
{
    const Layout *layout = &field->layout;
    TRY(check_contacts(field, roles, touches_border, error));
    bool *sliding = NEW(bool, layout->edges.count);
    for (int e = 0; e < layout->edges.count; e++) {
        sliding[e] = layout_edge_is_seam(layout, &layout->edges.items[e]);
    }
    Status status = force2d_find_shell(field, roles, sliding, weights, error);
    free(sliding);
    return status;
}

static Status update_shell(Field2d *field, const bool *chosen, const BlendRole *roles, Error *error)
{
    Shell *shell = &field->shell;
    if (shell_serves(shell, chosen, field->base.part_count, field->base.move_count)) {
        return STATUS_OK;
    }
    if (moves_magnetic_part(field, roles)) {
        shell->weights = NEW(double, field->grid.mesh.points.count);
        TRY(shell_weights(field, roles, shell->weights, &shell->touches_border, error));
    }
    shell->move_count = field->base.move_count;
    return STATUS_OK;
}

/* Where the parts are all of one lane, its zone knows the force along the motion better than a thin shell. */
static void take_force_from_zone(const Field2d *field, const FieldState *state, const bool *chosen,
                                 Vec2 centre, Wrench *wrench)
{
    const Drawing *drawing = &field->model->drawing;
    for (int body = 0; body < drawing->body_count; body++) {
        bool whole = field->grid.by_zone[body];
        for (int part = 0; part < drawing->part_count; part++) {
            whole = whole && chosen[part] == (drawing->parts[part].body == body);
        }
        const Joint *joint = &drawing->bodies[body].joint;
        if (whole && joint->pivots) {
            wrench->torque =
                zone2d_force(field, state, body) + vec2_cross(vec2_sub(joint->centre, centre), wrench->force);
        } else if (whole) {
            double excess = vec2_dot(wrench->force, joint->direction) - zone2d_force(field, state, body);
            wrench->force = vec2_step(wrench->force, -excess, joint->direction);
        }
    }
}

Status force2d_on_parts(Field2d *field, const FieldState *state, const bool *chosen, Vec2 centre,
                        Wrench *wrench, Error *error)
{
    BlendRole *roles = NEW(BlendRole, field->base.part_count);
    for (int part = 0; part < field->base.part_count; part++) {
        roles[part] = chosen[part] ? BLEND_MOVED : BLEND_STILL;
    }
    Status status = update_shell(field, chosen, roles, error);
    if (status == STATUS_OK) {
        *wrench = integrate(field, state, roles, field->shell.weights, centre);
        wrench->touches_border = field->shell.touches_border;
        take_force_from_zone(field, state, chosen, centre, wrench);
    }
    free(roles);
    return status;
}
