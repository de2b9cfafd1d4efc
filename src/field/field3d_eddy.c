/* Eddy currents: their matrix M, the integral of sigma w · w', and their field and loss. */
#include "base/parallel.h"
#include "field/field3d.h"

/* A loop of the gauge may miss the conductors' own, and its g is then a gradient that v has already. This
 * much more on the diagonal keeps its U at zero. */
static const double DRIVE_MARGIN = 1e-10;

enum { MOST_TERMS = MOST_EDGE_FUNCTIONS + MOST_NODES_3D + MOST_LOOPS_3D };

/* The unknowns that one element's electric field depends on: those of A, those of v, and some drives. */
typedef struct {
    int count;
    int unknowns[MOST_TERMS];
    double signs[MOST_TERMS];
} Terms;

static void add_space_terms(const Space *space, int element, Terms *terms)
{
    for (int i = 0; i < space->node_count; i++) {
        terms->unknowns[terms->count] = space_unknowns(space, element)[i];
        terms->signs[terms->count++] = space->signs[(long)element * space->node_count + i];
    }
}

static Terms terms_of(const Field3d *field, int place)
{
    const Conductors3d *conductors = &field->conductors;
    Terms terms = {0};
    add_space_terms(&field->grid.space, conductors->elements.items[place], &terms);
    add_space_terms(&conductors->space, place, &terms);
    for (int drive = 0; drive < conductors->drives.columns && terms.count < MOST_TERMS; drive++) {
        bool any = false;
        for (int e = 0; e < 6; e++) {
            any = any || matrix_row(&conductors->drives, 6 * place + e)[drive] != 0;
        }
        terms.unknowns[terms.count] = drive;
        terms.signs[terms.count] = 1;
        terms.count += any;
    }
    return terms;
}

void field3d_couple_conductors(const Field3d *field, Cliques *cliques)
{
    for (int place = 0; place < field->conductors.elements.count; place++) {
        Terms terms = terms_of(field, place);
        cliques_add(cliques, terms.unknowns, terms.count);
    }
}

static Vec3 term_shape(const Field3d *field, int place, const Terms *terms, int term, int q)
{
    const Basis3d *basis = &field->reference->fine_bases[q];
    int count = field->grid.space.node_count;
    if (term < count) {
        return basis
            ->vectors[field->grid.kinds[(long)field->conductors.elements.items[place] * count + term]];
    }
    if (term < count + field->conductors.space.node_count) {
        return field->conductors.reference->fine_bases[q].gradients[term - count];
    }
    Vec3 shape = {0};
    for (int e = 0; e < 6; e++) {
        shape = vec3_step(shape, matrix_row(&field->conductors.drives, 6 * place + e)[terms->unknowns[term]],
                          basis->whitney[e]);
    }
    return shape;
}

/* Sets the gradients of the reference coordinates, and returns sigma dV. */
static double conductance_at(const Field3d *field, int element, int q, Vec3 *gradients)
{
    const Tet *tet = &field->grid.mesh.tets.items[element];
    Mapping3d map = mesh3d_map(&field->grid.mesh, tet, field->reference->fine_bases[q].point);
    return field3d_material(field, tet->part)->conductivity * field->model->copies *
           field->reference->fine_weights[q] * fabs(mapping3d_invert(&map, gradients));
}

/* A row for each component at each point, whose products are the element's M. */
static void find_roots(const Field3d *field, int place, const Terms *terms, const Matrix *roots)
{
    for (int q = 0; q < MOST_POINTS_3D; q++) {
        Vec3 gradients[3];
        double root = sqrt(conductance_at(field, field->conductors.elements.items[place], q, gradients));
        for (int i = 0; i < terms->count; i++) {
            Vec3 shape = term_shape(field, place, terms, i, q);
            shape = vec3_scale(vec3_combine(gradients, shape), root * terms->signs[i]);
            matrix_row(roots, 3 * q)[i] = shape.x;
            matrix_row(roots, 3 * q + 1)[i] = shape.y;
            matrix_row(roots, 3 * q + 2)[i] = shape.z;
        }
    }
}

static void add_element_mass(const Field3d *field, int place, double *values)
{
    Terms terms = terms_of(field, place);
    double storage[3 * MOST_POINTS_3D * MOST_TERMS];
    Matrix roots = {3 * MOST_POINTS_3D, terms.count, storage};
    find_roots(field, place, &terms, &roots);
    Matrix mass = matrix_inner(&roots, &roots);
    for (int i = 0; i < terms.count; i++) {
        int row = terms.unknowns[i];
        matrix_row(&mass, i)[i] *= row >= 0 && row < field->conductors.drives.columns ? 1 + DRIVE_MARGIN : 1;
        for (int j = 0; j < terms.count && row >= 0; j++) {
            if (terms.unknowns[j] >= row) {
                values[pattern_find(&field->base.pattern, row, terms.unknowns[j])] += matrix_row(&mass, i)[j];
            }
        }
    }
    free(mass.values);
}

void field3d_add_part_mass(const Field *base, int part, double *values)
{
    const Field3d *field = (const Field3d *)base;
    for (int place = 0; place < field->conductors.elements.count; place++) {
        if (field->grid.mesh.tets.items[field->conductors.elements.items[place]].part == part) {
            add_element_mass(field, place, values);
        }
    }
}

bool field3d_gather_electric(const Field3d *field, const double *rates, int element, Electric3d *electric)
{
    const Conductors3d *conductors = &field->conductors;
    if (!rates || conductors->elements.count == 0 || element >= field->grid.part_elements ||
        conductors->places[element] < 0) {
        return false;
    }
    int place = conductors->places[element];
    electric->kinds = field->grid.kinds + (long)element * field->grid.space.node_count;
    space_gather(&field->grid.space, element, 1, rates, 0, electric->potentials);
    space_gather(&conductors->space, place, 1, rates, 0, electric->voltages);
    for (int e = 0; e < 6; e++) {
        electric->drives[e] =
            vector_dot(conductors->drives.columns, matrix_row(&conductors->drives, 6 * place + e), rates);
    }
    return true;
}

Vec3 field3d_electric_at(const Field3d *field, const Electric3d *electric, const Basis3d *basis,
                         const Basis3d *of_voltage)
{
    Vec3 sum = {0};
    for (int i = 0; i < field->grid.space.node_count; i++) {
        sum = vec3_step(sum, -electric->potentials[i], basis->vectors[electric->kinds[i]]);
    }
    for (int i = 0; i < field->conductors.space.node_count; i++) {
        sum = vec3_step(sum, -electric->voltages[i], of_voltage->gradients[i]);
    }
    for (int e = 0; e < 6; e++) {
        sum = vec3_step(sum, -electric->drives[e], basis->whitney[e]);
    }
    return sum;
}

typedef struct {
    const Field3d *field;
    const double *rates;
    double *losses; /* of each conducting element */
} Heating3d;

static void find_losses(void *context, int first, int end)
{
    const Heating3d *heating = context;
    const Field3d *field = heating->field;
    for (int place = first; place < end; place++) {
        int element = field->conductors.elements.items[place];
        Electric3d electric;
        bool conducts = field3d_gather_electric(field, heating->rates, element, &electric);
        for (int q = 0; q < MOST_POINTS_3D && conducts; q++) {
            Vec3 gradients[3];
            double conductance = conductance_at(field, element, q, gradients);
            Vec3 e = vec3_combine(gradients,
                                  field3d_electric_at(field, &electric, &field->reference->fine_bases[q],
                                                      &field->conductors.reference->fine_bases[q]));
            heating->losses[place] += conductance * vec3_dot(e, e);
        }
    }
}

void field3d_eddy_losses(const Field *base, const FieldState *state, double *part_losses)
{
    const Field3d *field = (const Field3d *)base;
    const IntList *elements = &field->conductors.elements;
    Heating3d heating = {field, state->rates, NEW(double, elements->count)};
    parallel_for(elements->count, find_losses, &heating);
    ZERO(part_losses, base->part_count);
    for (int place = 0; place < elements->count; place++) {
        part_losses[field->grid.mesh.tets.items[elements->items[place]].part] += heating.losses[place];
    }
    free(heating.losses);
}
