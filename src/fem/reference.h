/* Lagrange bases and quadrature on the reference triangle, tabulated so that each step of an
 * assembly is one matrix product over many elements. */
#ifndef ARMATURE_FEM_REFERENCE_H
#define ARMATURE_FEM_REFERENCE_H

#include "geometry/vec2.h"
#include "linear/dense.h"

enum {
    MOST_ORDER = 8,
    MOST_NODES = (MOST_ORDER + 1) * (MOST_ORDER + 2) / 2,
    MOST_POINTS = (MOST_ORDER + 1) * (MOST_ORDER + 1),
};

typedef struct {
    int order;
    int node_count; /* three vertices, then order - 1 along each side in turn, then the interior */
    int point_count;
    int pair_count; /* entries (i, j <= i) of an element's matrix, by rows */
    Vec2 nodes[MOST_NODES];
    Vec2 points[MOST_POINTS];
    double weights[MOST_POINTS];
    Matrix values;    /* nodes × points */
    Matrix gradients; /* nodes × (d/dx at each point, then d/dy) */
    Matrix stiffness; /* (xx at each point, then xy, then yy) × pairs */
    Matrix mass;      /* points × pairs */
    Matrix from_bernstein;
} Reference;

/* Made on first use and kept for good. */
const Reference *reference_of_order(int order);

/* Node `i` of 0 .. order along a side. */
static inline int reference_side_node(const Reference *reference, int side, int i)
{
    if (i == 0 || i == reference->order) {
        return (side + (i > 0)) % 3;
    }
    return 2 + side * (reference->order - 1) + i;
}

/* Every basis function at one point. */
void reference_evaluate(const Reference *reference, Vec2 point, double *values, double *along_x,
                        double *along_y);

#endif
