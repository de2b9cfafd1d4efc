#include "field/sample2d.h"

/* u, its gradient on the reference triangle, and d(u - U)/dt. */
typedef struct {
    double flux;
    Vec2 gradient;
    double rate;
} Local;

static inline Sample make_sample(const Field2d *field, const FieldState *state, int part,
                                 const Material *material, const Mapping *map, Local local)
{
    double jacobian = vec2_cross(map->along_x, map->along_y);
    double width = field2d_width(field, map->at);
    Vec2 turned = vec2_step(vec2_scale(map->along_x, local.gradient.y), -local.gradient.x, map->along_y);
    Sample sample = {
        .at = map->at,
        .part = part,
        .area = jacobian,
        .volume = jacobian * width * model2d_copies(field->model),
        .flux = local.flux,
        .b = vec2_scale(turned, field2d_handedness(field) / (jacobian * width)),
    };
    Vec2 induced = sample.b;
    if (material->remanence != 0) {
        induced = vec2_step(induced, -state->sources, field2d_remanence(field, part, map->at));
    }
    if (material->curve) {
        double magnitude = vec2_norm(induced);
        sample.h = vec2_scale(induced, bh_curve_reluctivity(material->curve, magnitude).secant);
        sample.energy_density = bh_curve_energy(material->curve, magnitude);
    } else { /* so a magnet stores nothing at H = 0 */
        sample.h = vec2_scale(induced, material->reluctivity);
        sample.energy_density = vec2_dot(sample.h, induced) / 2;
    }
    if (material->conductivity > 0) {
        sample.eddy_density = -material->conductivity * local.rate / width;
    }
    if (part >= 0 && field->model->parts[part].coil >= 0) {
        sample.source_density =
            state->currents[field->model->parts[part].coil] * field2d_turn_density(field, part, width);
    }
    return sample;
}

/* Fills two rows of nodal values: u, then d(u - U)/dt. */
static void gather(const Field2d *field, const FieldState *state, int element, double *nodal)
{
    const Space *space = &field->grid.space;
    int nodes = space->reference->node_count;
    int part = field->grid.mesh.triangles.items[element].part;
    space_gather(space, element, 1, state->unknowns, state->sources, nodal);
    ZERO(nodal + nodes, nodes);
    if (state->rates && field2d_material(field, part)->conductivity > 0) {
        space_gather(space, element, 1, state->rates, 0, nodal + nodes);
        for (int i = 0; i < nodes && field->grid.voltage[element] >= 0; i++) {
            nodal[nodes + i] -= state->rates[field->grid.voltage[element]];
        }
    }
}

int sample2d_element(const Field2d *field, const FieldState *state, int element, Sample *samples,
                     Mapping *maps)
{
    const Reference *reference = field->grid.space.reference;
    int points = reference->point_count;
    int part = field->grid.mesh.triangles.items[element].part;
    const Material *material = field2d_material(field, part);
    double nodal[2 * MOST_NODES];
    double values[2 * MOST_POINTS];
    double gradients[2 * MOST_POINTS];
    Mapping own_maps[MOST_POINTS];
    maps = maps ? maps : own_maps;
    gather(field, state, element, nodal);
    matrix_apply(&reference->values, 2, nodal, values);
    matrix_apply(&reference->gradients, 1, nodal, gradients);
    field2d_map_points(field, element, maps);
    for (int q = 0; q < points; q++) {
        Local local = {values[q], {gradients[q], gradients[points + q]}, values[points + q]};
        samples[q] = make_sample(field, state, part, material, &maps[q], local);
        samples[q].area *= reference->weights[q];
        samples[q].volume *= reference->weights[q];
    }
    return points;
}

Sample sample2d_at(const Field2d *field, const FieldState *state, int element, Vec2 reference_point)
{
    const Triangle *triangle = &field->grid.mesh.triangles.items[element];
    int nodes = field->grid.space.reference->node_count;
    double nodal[2 * MOST_NODES];
    double values[MOST_NODES];
    double along_x[MOST_NODES];
    double along_y[MOST_NODES];
    gather(field, state, element, nodal);
    reference_evaluate(field->grid.space.reference, reference_point, values, along_x, along_y);
    Local local = {
        .flux = vector_dot(nodes, nodal, values),
        .gradient = {vector_dot(nodes, nodal, along_x), vector_dot(nodes, nodal, along_y)},
        .rate = vector_dot(nodes, nodal + nodes, values),
    };
    Mapping map = mesh_map(&field->grid.mesh, triangle, reference_point);
    return make_sample(field, state, triangle->part, field2d_material(field, triangle->part), &map, local);
}

Energies sample2d_energies(const Field *base, const FieldState *state)
{
    const Field2d *field = (const Field2d *)base;
    double energy = 0;
    double both = 0;
    for (int element = 0; element < field->grid.space.element_count; element++) {
        Sample samples[MOST_POINTS];
        int count = sample2d_element(field, state, element, samples, NULL);
        for (const Sample *sample = samples; sample < samples + count; sample++) {
            energy += sample->volume * sample->energy_density;
            both += sample->volume * vec2_dot(sample->b, sample->h);
        }
    }
    /* Where coils carry all the current, this makes the coenergy stationary at the solution, so that
     * what Newton's method leaves does not show in it. */
    if (!field->grid.space.offsets && !state->rates) {
        both = field_linked_energy(base, state);
    }
    return (Energies){energy, both - energy};
}

void sample2d_eddy_losses(const Field *base, const FieldState *state, double *part_losses)
{
    const Field2d *field = (const Field2d *)base;
    ZERO(part_losses, base->part_count);
    for (int element = 0; element < field->grid.space.element_count && state->rates; element++) {
        int part = field->grid.mesh.triangles.items[element].part;
        double conductivity = field2d_material(field, part)->conductivity;
        Sample samples[MOST_POINTS];
        int count = conductivity > 0 ? sample2d_element(field, state, element, samples, NULL) : 0;
        for (int q = 0; q < count; q++) {
            part_losses[part] += samples[q].volume * square(samples[q].eddy_density) / conductivity;
        }
    }
}
