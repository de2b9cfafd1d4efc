/* The field of a 3D model, by either of two potentials.
 *
 * The scalar one gives H = sum of i T - grad phi. Each coil has a source field T on the edges of the mesh,
 * whose curl is its current density for one ampere. Wherever no current flows T is itself a gradient within
 * the space of phi, so nothing cancels in iron, and cores with holes need no cuts. The unknowns are each
 * coil's linkage, each coil's current, and then phi.
 *
 * The vector one gives B = curl A, on edge elements. It costs several times as much, and allows eddy
 * currents. The unknowns are those of the conductors' voltages, and then A.
 *
 * What a potential gives, H or B, is called the primary field. */
#ifndef ARMATURE_FIELD_FIELD3D_H
#define ARMATURE_FIELD_FIELD3D_H

#include "fem/blend3d.h"
#include "fem/bond.h"
#include "fem/edge_space.h"
#include "field/linearisation.h"
#include "field/model3d.h"
#include "field/shell.h"
#include "geometry/box_tree.h"
#include "mesh3d/mesher3d.h"

enum { MOST_COILS_3D = 48, MOST_LOOPS_3D = 16 };

/* What an outer face lies on, if not a wall, which has its number. */
enum { FACE_INNER = -1, FACE_RIM = -2, FACE_PERIODIC = -3, FACE_ZONE = -4 /* less the zone's number */ };

/* At a quadrature point, as its element lay when it was last measured. */
typedef struct {
    Vec3 axes[3]; /* carry the primary field from the reference tetrahedron */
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
    Matrix sources;       /* T along each edge, for each coil; no columns for a vector potential */
    unsigned char *kinds; /* of each element's edge functions; NULL for a scalar one */
    double *lift;         /* the applied field's share of A along each edge, or NULL */
    Metric3d *metrics;
    double *applied_load;
    double *linear_tangent; /* of the linear parts and the air */
    int linear_tangent_deform;
    Vec3 *latest_h; /* at each point of the parts' elements, for the latest tangent of a scalar potential */
    Linearisation *linearisations; /* likewise of a vector one */
    int *slots;                    /* of each unknown, among those on sliding surfaces; or -1 */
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

/* In a conductor J = -sigma d(A + grad v + sum of U g)/dt. Each g has no curl, but is no gradient either: it
 * runs along a solid coil, or along a period, and its equation keeps eddy currents from adding to the net
 * current there. The unknowns are each U, and then v. */
typedef struct {
    const Reference3d *reference; /* of v */
    IntList elements;
    int *places;   /* of each of the parts' elements among those, or -1 */
    Space space;   /* of v, on those elements */
    Matrix drives; /* each g, along the six edges of each of them */
} Conductors3d;

typedef struct {
    Field base;
    const Model3d *model;
    const Reference3d *reference;
    Mesher3d *mesher;
    Grid3d grid;
    Matrix currents;     /* through each face of the parts, for one ampere in each coil */
    double *coil_drives; /* a solid coil's g, along the six edges of each of the parts' elements */
    Conductors3d conductors;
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

/* An element's unknowns, and along each of its edges the whole of T, or else of the lift. */
typedef struct {
    double potentials[MOST_EDGE_FUNCTIONS];
    double sources[6];
    const unsigned char *kinds;
} Local3d;

/* `strength` scales the lift. */
void field3d_gather(const Field3d *field, const double *unknowns, double strength, int element,
                    Local3d *local);

/* These three are of the primary field on the reference tetrahedron: for one unknown, for one edge's source,
 * and in all. */
static inline Vec3 local3d_shape(const Local3d *local, const Basis3d *basis, int i)
{
    return local->kinds ? basis->curls[local->kinds[i]] : vec3_scale(basis->gradients[i], -1);
}

static inline Vec3 local3d_source_shape(const Local3d *local, const Basis3d *basis, int edge)
{
    return local->kinds ? basis->curls[local->kinds[edge]] : basis->whitney[edge];
}

static inline Vec3 local3d_primary(const Field3d *field, const Local3d *local, const Basis3d *basis)
{
    Vec3 sum = {0};
    for (int e = 0; e < 6; e++) {
        sum = vec3_step(sum, local->sources[e], local3d_source_shape(local, basis, e));
    }
    for (int i = 0; i < field->grid.space.node_count; i++) {
        sum = vec3_step(sum, local->potentials[i], local3d_shape(local, basis, i));
    }
    return sum;
}

/* field3d_operator.c */
void field3d_measure(Field3d *field, int first_element);
double field3d_residual(Field *base, const double *unknowns, const double *companion, double *residual);
void field3d_tangent(Field *base, const double *unknowns, const double *companion, Tangent kind,
                     double *values);
void field3d_add_part_stiffness(const Field *base, int part, double *values);
Energies field3d_energies(const Field *base, const FieldState *state);

/* field3d_coils.c */
Status field3d_wind_coils(Field3d *field, Error *error);

/* The current density in a coil's element for one ampere, on the reference tetrahedron. */
Vec3 field3d_coil_density(const Field3d *field, int element, int coil);

/* field3d_scalar.c and field3d_vector.c. The first of each makes the space, and adds to `cliques` what
 * couples beyond its elements. `kept` has the last mesh's sources, or no values. */
Status field3d_make_scalar(Field3d *field, const Matrix *kept, Cliques *cliques, Error *error);
void field3d_load_applied_field(Field3d *field);
Status field3d_find_sources(const Field3d *field, const Matrix *kept, Matrix *sources, Error *error);
Status field3d_make_vector(Field3d *field, Cliques *cliques, Error *error);
void field3d_lift_applied_field(Field3d *field);

/* field3d_conductors.c */
void field3d_find_conductors(Field3d *field, const Gauge *gauge);
void field3d_free_conductors(Conductors3d *conductors);

/* field3d_eddy.c */
void field3d_couple_conductors(const Field3d *field, Cliques *cliques);
void field3d_add_part_mass(const Field *base, int part, double *values);
void field3d_eddy_losses(const Field *base, const FieldState *state, double *part_losses);

/* The electric field in one element, as the weights of its functions. */
typedef struct {
    double potentials[MOST_EDGE_FUNCTIONS], voltages[MOST_NODES_3D], drives[6];
    const unsigned char *kinds;
} Electric3d;

/* False if it carries no eddy currents. */
bool field3d_gather_electric(const Field3d *field, const double *rates, int element, Electric3d *electric);

/* On the reference tetrahedron. */
Vec3 field3d_electric_at(const Field3d *field, const Electric3d *electric, const Basis3d *basis,
                         const Basis3d *of_voltage);

/* field3d_mortar.c */
IntList field3d_zone_joints(const Field3d *field); /* pairs of points, for space3d_create */
void field3d_find_slots(Field3d *field);
void field3d_place_mortar(Field3d *field);
void field3d_couple_zones(const Field3d *field, Cliques *cliques);
void field3d_apply_mortar(const Field3d *field, const double *unknowns, double *residual);

/* field3d_motion.c */
void field3d_apply_field(Field3d *field);
Status field3d_prepare_motion(Field3d *field, Error *error);
double field3d_fitness(Field *base, const double *positions);
void field3d_deform(Field *base, const double *positions);
Status field3d_check_travel(const Field *base, const FieldState *state, Error *error);

#endif
