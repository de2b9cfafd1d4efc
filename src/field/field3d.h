/* The scalar potential of a 3D model: H = sum of i T - grad phi.
 *
 * Each coil has a source field T on the edges of the mesh, whose curl is its current density for one ampere.
 * Wherever no current flows T is itself a gradient within the space of phi, so nothing cancels in iron, and
 * cores with holes need no cuts. The unknowns are each coil's linkage, each coil's current, and then phi. */
#ifndef ARMATURE_FIELD_FIELD3D_H
#define ARMATURE_FIELD_FIELD3D_H

#include "fem/blend3d.h"
#include "fem/bond.h"
#include "field/field.h"
#include "field/model3d.h"
#include "field/shell.h"
#include "geometry/box_tree.h"
#include "mesh3d/mesher3d.h"

enum { MOST_COILS_3D = 48 };

/* What an outer face lies on, if not a wall, which has its number. */
enum { FACE_INNER = -1, FACE_RIM = -2, FACE_PERIODIC = -3, FACE_ZONE = -4 /* less the zone's number */ };

/* At a quadrature point, as its element lay when it was last measured. */
typedef struct {
    Vec3 gradients[3]; /* of the reference coordinates */
    double volume;
    Vec3 remanence;
} Metric3d;

/* All that depends on the mesh. */
typedef struct {
    Mesh3d mesh;
    Topology topology;
    TwinList twins;
    int *face_kinds;
    int part_elements;
    Space space;
    Matrix sources; /* T along each edge, for each coil */
    Metric3d *metrics;
    double *applied_load;
    double *linear_tangent; /* of the linear parts and the air */
    int linear_tangent_deform;
    Vec3 *latest_h; /* at each point of the parts' elements, for the latest tangent */
    int *slots;     /* of each unknown, among those on sliding surfaces; or -1 */
    Bond mortar;
    BoxTree finder; /* of the elements, made when first needed */
    int finder_move;

    /* As the mesh was made, and how it deforms from there. */
    Mesh3d rest;
    double *rest_positions;
    double *rest_quality;
    Matrix blends; /* a row of weights for each body */
    Matrix shells; /* likewise, but those of its virtual work */
} Grid3d;

typedef struct {
    Field base;
    const Model3d *model;
    const Reference3d *reference;
    Mesher3d *mesher;
    Grid3d grid;
    Matrix currents; /* through each face of the parts, for one ampere in each coil */
    Shell shell;
} Field3d;

/* Borrows the model, and may trim its bodies' travel. */
Status field3d_create(const Model3d *model, const double *positions, Field3d **field, Error *error);

static inline Fabric field3d_fabric(const Field3d *field)
{
    return (Fabric){&field->grid.mesh, &field->grid.topology, &field->grid.twins};
}

const Material *field3d_material(const Field3d *field, int part);
Vec3 field3d_remanence(const Field3d *field, int part, Vec3 point);

/* What holds on a face: a wall, the model's rim, or NULL for any other. */
const Wall *field3d_wall(const Field3d *field, int face);

/* An element's phi at each node, and its whole source field along each edge. */
typedef struct {
    double potentials[MOST_NODES_3D];
    double sources[6];
} Local3d;

void field3d_gather(const Field3d *field, const double *unknowns, int element, Local3d *local);

static inline Vec3 field3d_reference_h(const Field3d *field, const Local3d *local, const Basis3d *basis)
{
    Vec3 h = {0};
    for (int e = 0; e < 6; e++) {
        h = vec3_step(h, local->sources[e], basis->whitney[e]);
    }
    for (int i = 0; i < field->reference->node_count; i++) {
        h = vec3_step(h, -local->potentials[i], basis->gradients[i]);
    }
    return h;
}

/* field3d_operator.c */
void field3d_measure(Field3d *field, int first_element);
void field3d_load_applied_field(Field3d *field);
double field3d_residual(Field *base, const double *unknowns, const double *companion, double *residual);
void field3d_tangent(Field *base, const double *unknowns, const double *companion, Tangent kind,
                     double *values);
Energies field3d_energies(const Field *base, const FieldState *state);

/* field3d_coils.c */
Status field3d_wind_coils(Field3d *field, Error *error);

/* field3d_sources.c: `kept` has the parts' share of the last mesh's, or no values. */
Status field3d_find_sources(Field3d *field, const Matrix *kept, Error *error);

/* field3d_mortar.c */
IntList field3d_zone_joints(const Field3d *field); /* pairs of points, for space3d_create */
void field3d_find_slots(Field3d *field);
void field3d_place_mortar(Field3d *field);
void field3d_apply_mortar(const Field3d *field, const double *unknowns, double *residual);

/* field3d_motion.c */
Status field3d_prepare_motion(Field3d *field, Error *error);
double field3d_fitness(Field *base, const double *positions);
void field3d_deform(Field *base, const double *positions);
Status field3d_check_travel(const Field *base, const FieldState *state, Error *error);

#endif
