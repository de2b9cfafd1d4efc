#include "field/sample3d.h"

static Sample3d make_sample(const Field3d *field, int element, const Local3d *local, const Basis3d *basis)
{
    const Tet *tet = &field->grid.mesh.tets.items[element];
    const Material *material = field3d_material(field, tet->part);
    Mapping3d map = mesh3d_map(&field->grid.mesh, tet, basis->point);
    Sample3d sample = {.at = map.at, .part = tet->part};
    double jacobian = mapping3d_invert(&map, sample.gradients);
    sample.volume = field->model->copies * jacobian;
    sample.h = vec3_combine(sample.gradients, field3d_reference_h(field, local, basis));
    const BhCurve *curve = material->curve;
    sample.b = vec3_scale(sample.h, curve ? bh_curve_permeability(curve, vec3_norm(sample.h)).secant
                                          : 1 / material->reluctivity);
    sample.energy_density =
        curve ? bh_curve_energy(curve, vec3_norm(sample.b)) : vec3_dot(sample.h, sample.b) / 2;
    if (material->remanence != 0) {
        sample.b = vec3_add(sample.b, field3d_remanence(field, tet->part, map.at));
    }
    for (int e = 0; e < 6 && tet->part >= 0 && field->model->parts[tet->part].coil >= 0; e++) {
        Vec3 curl =
            vec3_cross(BARYCENTRIC_GRADIENTS[TET_EDGES[e][0]], BARYCENTRIC_GRADIENTS[TET_EDGES[e][1]]);
        sample.j = vec3_step(sample.j, 2 * local->sources[e] / jacobian, vec3_combine(map.along, curl));
    }
    return sample;
}

int sample3d_element(const Field3d *field, const FieldState *state, int element, Sample3d *samples)
{
    Local3d local;
    field3d_gather(field, state->unknowns, element, &local);
    for (int q = 0; q < field->reference->point_count; q++) {
        samples[q] = make_sample(field, element, &local, &field->reference->bases[q]);
        samples[q].volume *= field->reference->weights[q];
    }
    return field->reference->point_count;
}

Sample3d sample3d_at(const Field3d *field, const FieldState *state, int element, Vec3 reference_point)
{
    Local3d local;
    Basis3d basis;
    field3d_gather(field, state->unknowns, element, &local);
    reference3d_evaluate(field->reference, reference_point, &basis);
    return make_sample(field, element, &local, &basis);
}
