/* In the reference tetrahedron the field E and the current J are constants, and J = G E. */
#include "fem/conduction.h"

#include "fem/cochain.h"
#include "fem/laplace.h"

static const double REFERENCE_VOLUME = 1.0 / 6;
enum { ROUNDS = 10 };

typedef struct {
    Vec3 resistance[3], conductance[3]; /* at unit conductivity: G is the second, and the first its inverse */
    double volume, conductivity;
    Vec3 drive; /* of a unit voltage round the loop */
    Vec3 current;
} Element;

static Element measure(const Conductor *conductor, int tet, const double *circulations)
{
    const Reference3d *reference = reference3d_of_order(2);
    const Fabric *fabric = &conductor->fabric;
    Element element = {.conductivity = 1};
    for (int q = 0; q < reference->point_count; q++) {
        Mapping3d map = mesh3d_map(fabric->mesh, &fabric->mesh->tets.items[tet], reference->bases[q].point);
        double jacobian = vec3_triple(map.along[0], map.along[1], map.along[2]);
        for (int i = 0; i < 3; i++) {
            element.resistance[i] =
                vec3_step(element.resistance[i], reference->weights[q] / (jacobian * REFERENCE_VOLUME),
                          vec3_resolve(map.along, map.along[i]));
        }
        element.volume += reference->weights[q] * jacobian;
    }
    mapping3d_invert(
        &(Mapping3d){.along = {element.resistance[0], element.resistance[1], element.resistance[2]}},
        element.conductance);
    for (int e = 0; e < 6; e++) {
        double value = circulations[fabric->topology->links[tet].edges[e]] *
                       topology_edge_sign(fabric->topology, fabric->mesh, tet, e);
        element.drive = vec3_step(
            element.drive, value / 4,
            vec3_sub(BARYCENTRIC_GRADIENTS[TET_EDGES[e][1]], BARYCENTRIC_GRADIENTS[TET_EDGES[e][0]]));
    }
    return element;
}

static Vec3 conduct(const Element *element, Vec3 field)
{
    return vec3_scale(vec3_combine(element->conductance, field), element->conductivity);
}

/* The gradient of the function that is 1 in the middle of one face, and 0 in the middle of the others. */
static Vec3 face_gradient(int side)
{
    return vec3_scale(BARYCENTRIC_GRADIENTS[side], -3);
}

/* The terminals have no potential of their own; a closed loop has one face held instead. */
static void hold_faces(const Conductor *conductor, double *potentials)
{
    const TetLinks *links = conductor->fabric.topology->links;
    bool held = false;
    for (int i = 0; i < 4 * conductor->tets->count; i++) {
        int face = links[conductor->tets->items[i / 4]].faces[i % 4];
        potentials[face] = conductor->terminals[face] ? 0 : NAN;
        held = held || conductor->terminals[face];
    }
    if (!held) {
        potentials[links[conductor->tets->items[0]].faces[0]] = 0;
    }
}

static Status find_currents(const Conductor *conductor, Element *elements, Error *error)
{
    const Topology *topology = conductor->fabric.topology;
    double *potentials = NEW(double, 2L * topology->faces.count);
    double *loads = potentials + topology->faces.count;
    Laplace laplace = {.size = 4, .loads = loads};
    hold_faces(conductor, potentials);
    for (int i = 0; i < 4 * conductor->tets->count; i++) {
        int face = topology->links[conductor->tets->items[i / 4]].faces[i % 4];
        Vec3 flux = conduct(&elements[i / 4], face_gradient(i % 4));
        PUSH(laplace.nodes, face);
        loads[face] += vec3_dot(flux, elements[i / 4].drive);
        for (int j = 0; j < 4; j++) {
            PUSH(laplace.matrices, vec3_dot(flux, face_gradient(j)));
        }
    }
    Status status = laplace_solve(&laplace, topology->faces.count, potentials, error);
    for (int t = 0; t < conductor->tets->count; t++) {
        Vec3 field = elements[t].drive;
        for (int side = 0; side < 4; side++) {
            field = vec3_step(field, -potentials[topology->links[conductor->tets->items[t]].faces[side]],
                              face_gradient(side));
        }
        elements[t].current = conduct(&elements[t], field);
    }
    free(potentials);
    return status;
}

/* The root mean square of the current density. */
static double density_of(const Element *element)
{
    return sqrt(
        greater(0, REFERENCE_VOLUME *
                       vec3_dot(element->current, vec3_combine(element->resistance, element->current)) /
                       element->volume));
}

/* Lowers the conductivity where the current is dense. It cannot follow a faceted face exactly, so its density
 * is first smoothed over the elements round each point. */
static void even_out(const Conductor *conductor, Element *elements)
{
    const Mesh3d *mesh = conductor->fabric.mesh;
    Vec2 *sums = NEW(Vec2, mesh->points.count); /* of density times volume, and of volume */
    Vec2 whole = {0};
    for (int i = 0; i < 4 * conductor->tets->count; i++) {
        const Element *element = &elements[i / 4];
        Vec2 share = {element->volume * density_of(element), element->volume};
        Vec2 *sum = &sums[mesh->tets.items[conductor->tets->items[i / 4]].vertex[i % 4]];
        *sum = vec2_add(*sum, share);
        whole = vec2_add(whole, share);
    }
    for (int t = 0; t < conductor->tets->count; t++) {
        double density = 0;
        for (int i = 0; i < 4; i++) {
            Vec2 sum = sums[mesh->tets.items[conductor->tets->items[t]].vertex[i]];
            density += sum.x / sum.y / 4;
        }
        elements[t].conductivity =
            lesser(20, elements[t].conductivity / clamp(density * whole.y / whole.x, 0.5, 2));
    }
    free(sums);
}

static void sum_up(const Conductor *conductor, const Element *elements, Winding *winding)
{
    const Reference3d *reference = reference3d_of_order(2);
    const Fabric *fabric = &conductor->fabric;
    double total = 0;
    for (int t = 0; t < conductor->tets->count; t++) {
        total += REFERENCE_VOLUME * vec3_dot(elements[t].current, elements[t].drive);
    }
    double volume = 0;
    double length = 0;
    double resistance = 0;
    winding->fluxes = NEW(double, fabric->topology->faces.count);
    for (int t = 0; t < conductor->tets->count; t++) {
        int tet = conductor->tets->items[t];
        Vec3 current = vec3_scale(elements[t].current, 1 / total);
        for (int side = 0; side < 4; side++) {
            int face = fabric->topology->links[tet].faces[side];
            double outflow = REFERENCE_VOLUME * vec3_dot(current, face_gradient(side));
            winding->fluxes[face] = fabric->topology->faces.items[face].tet[0] == tet ? outflow : -outflow;
        }
        for (int q = 0; q < reference->point_count; q++) {
            Mapping3d map =
                mesh3d_map(fabric->mesh, &fabric->mesh->tets.items[tet], reference->bases[q].point);
            Vec3 run = vec3_scale(vec3_combine(map.along, current), reference->weights[q]);
            winding->run = vec3_add(winding->run, run);
            winding->moment = vec3_step(winding->moment, 0.5, vec3_cross(map.at, run));
            length += vec3_norm(run);
        }
        volume += elements[t].volume;
        resistance += elements[t].volume * square(density_of(&elements[t]) / total);
    }
    winding->section = conductor->solid ? 1 / resistance : volume / length;
    winding->crowding = conductor->solid ? resistance : length / winding->section;
}

/* Values on the edges that sum to 1 along the current's path, and to 0 round every face. */
static int find_drive(const Conductor *conductor, double *circulations)
{
    const Topology *topology = conductor->fabric.topology;
    bool *within = NEW(bool, conductor->fabric.mesh->tets.count);
    bool *given = NEW(bool, topology->edges.count);
    for (int i = 0; i < 4 * conductor->tets->count; i++) {
        int tet = conductor->tets->items[i / 4];
        within[tet] = true;
        if (conductor->terminals[topology->links[tet].faces[i % 4]]) {
            cochain_mark_face(conductor->fabric, topology->links[tet].faces[i % 4], given);
        }
    }
    int paths = cochain_solve(&(Cochain){.fabric = conductor->fabric,
                                         .width = 1,
                                         .within = within,
                                         .given = given,
                                         .given_as_one = true,
                                         .loop_value = 1,
                                         .values = circulations});
    free(within);
    free(given);
    return paths;
}

Status conduction_solve(const Conductor *conductor, Winding *winding, Error *error)
{
    double *circulations = NEW(double, conductor->fabric.topology->edges.count);
    *winding = (Winding){.paths = find_drive(conductor, circulations), .drive = circulations};
    Element *elements = NEW(Element, conductor->tets->count);
    for (int t = 0; t < conductor->tets->count; t++) {
        elements[t] = measure(conductor, conductor->tets->items[t], circulations);
    }
    Status status = STATUS_OK;
    for (int round = 0; round < (conductor->solid ? 1 : ROUNDS) && status == STATUS_OK && winding->paths == 1;
         round++) {
        if (round > 0) {
            even_out(conductor, elements);
        }
        status = find_currents(conductor, elements, error);
    }
    if (status == STATUS_OK && winding->paths == 1) {
        sum_up(conductor, elements, winding);
    }
    free(elements);
    return status;
}
