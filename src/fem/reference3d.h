/* Lagrange bases, Whitney's edge functions and quadrature on the reference tetrahedron. */
#ifndef ARMATURE_FEM_REFERENCE3D_H
#define ARMATURE_FEM_REFERENCE3D_H

#include "geometry/vec3.h"

enum { MOST_ORDER_3D = 3, MOST_NODES_3D = 20, MOST_POINTS_3D = 27 };

/* Every function at one point. */
typedef struct {
    Vec3 point;
    double values[MOST_NODES_3D];
    Vec3 gradients[MOST_NODES_3D];
    Vec3 whitney[6];
} Basis3d;

typedef struct {
    int order;
    int node_count;               /* four vertices, then order - 1 along each edge in turn, then the faces */
    int shares[MOST_NODES_3D][4]; /* each node's barycentric coordinates, times the order */
    int point_count;
    double weights[MOST_POINTS_3D];
    Basis3d bases[MOST_POINTS_3D];
} Reference3d;

/* Made on first use and kept for good. */
const Reference3d *reference3d_of_order(int order);

void reference3d_evaluate(const Reference3d *reference, Vec3 point, Basis3d *basis);

#endif
