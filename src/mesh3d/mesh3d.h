/* A mesh of second-order tetrahedra. */
#ifndef ARMATURE_MESH3D_MESH3D_H
#define ARMATURE_MESH3D_MESH3D_H

#include "mesh3d/drawing3d.h"

extern const int TET_EDGES[6][2]; /* in VTK's order */
extern const int TET_FACES[4][3]; /* each opposite its vertex, anticlockwise from outside */

/* Eddy currents fill a part, or crowd towards its faces, or so much so that it has flat layers there. */
typedef enum { SKIN_NONE, SKIN_THICK, SKIN_LAYERED } SkinKind;

/* The middle of each edge lies `bulge` off its chord. */
typedef struct {
    int vertex[4];
    Vec3 bulge[6];
    int part;
    int lane;      /* the body that carries it along with its air, or BODY_FIXED */
    SkinKind skin; /* of its part */
} Tet;

/* The tetrahedra of the parts come before those of the air. */
typedef struct {
    Vec3List points;
    LIST(Tet) tets;
} Mesh3d;

void mesh3d_free(Mesh3d *mesh);
int mesh3d_part_elements(const Mesh3d *mesh);

/* A point of a tetrahedron, with its derivatives along the reference one: (0,0,0), (1,0,0), (0,1,0), (0,0,1).
 */
typedef struct {
    Vec3 at, along[3];
} Mapping3d;

Mapping3d mesh3d_map(const Mesh3d *mesh, const Tet *tet, Vec3 reference);

/* Sets the gradients of the reference coordinates, and returns the Jacobian. */
double mapping3d_invert(const Mapping3d *map, Vec3 *gradients);

/* The inverse of mesh3d_map. Returns how far outside the reference tetrahedron the point is. */
double mesh3d_unmap(const Mesh3d *mesh, const Tet *tet, Vec3 point, Vec3 *reference);

static inline void barycentric(Vec3 reference, double *weights)
{
    weights[0] = 1 - reference.x - reference.y - reference.z;
    weights[1] = reference.x;
    weights[2] = reference.y;
    weights[3] = reference.z;
}

/* Of each barycentric coordinate, on the reference tetrahedron. */
extern const Vec3 BARYCENTRIC_GRADIENTS[4];

/* These are of the straight tetrahedron on the same vertices. The first gives the gradient of each
 * barycentric coordinate too, and the quality is 1 for a regular one. */
double mesh3d_gradients(const Vec3 *points, const Tet *tet, Vec3 *gradients);
double mesh3d_volume(const Vec3 *points, const Tet *tet);
double mesh3d_quality(const Vec3 *points, const Tet *tet);

/* The least Jacobian within it, as a share of the straight one's. */
double mesh3d_straightness(const Mesh3d *mesh, const Tet *tet);

Box3 mesh3d_bounds(const Mesh3d *mesh, const Tet *tet);

#endif
