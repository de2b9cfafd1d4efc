/* Lagrange bases, edge functions and quadrature on the reference tetrahedron. */
#ifndef ARMATURE_FEM_REFERENCE3D_H
#define ARMATURE_FEM_REFERENCE3D_H

#include "fem/edge_basis.h"

enum { MOST_ORDER_3D = 3, MOST_NODES_3D = 20, MOST_POINTS_3D = 27 };

/* Every function at one point. */
typedef struct {
    Vec3 point;
    double values[MOST_NODES_3D];
    Vec3 gradients[MOST_NODES_3D];
    Vec3 whitney[6];
    Vec3 vectors[MOST_EDGE_KINDS], curls[MOST_EDGE_KINDS]; /* of each kind of edge function */
} Basis3d;

typedef struct {
    int order;
    int node_count;               /* four vertices, then order - 1 along each edge in turn, then the faces */
    int shares[MOST_NODES_3D][4]; /* each node's barycentric coordinates, times the order */
    EdgeTable edges;

    /* A rule for products of gradients or curls, and a finer one for those of the functions themselves. */
    int point_count;
    double weights[MOST_POINTS_3D], fine_weights[MOST_POINTS_3D];
    Basis3d bases[MOST_POINTS_3D], fine_bases[MOST_POINTS_3D];
} Reference3d;

/* Made on first use and kept for good. */
const Reference3d *reference3d_of_order(int order);

/* Of the edge functions it sets only one element's `kinds`, or none for NULL. */
void reference3d_evaluate(const Reference3d *reference, Vec3 point, const unsigned char *kinds,
                          Basis3d *basis);

#endif
