/* Nédélec's edge functions of the first kind, in a hierarchy, less the gradients of the higher orders: those
 * have no curl, and a Lagrange basis supplies them where they are wanted.
 *
 * Neighbours must agree on how their edges and faces run, so the table has a function for every way, and each
 * element picks its own: six for its edges, then those of each face in turn, then those within it. */
#ifndef ARMATURE_FEM_EDGE_BASIS_H
#define ARMATURE_FEM_EDGE_BASIS_H

#include "geometry/vec3.h"

enum { MOST_EDGE_FUNCTIONS = 29, MOST_EDGE_KINDS = 135 };

/* Whitney's function from one vertex to another, times some barycentric coordinates. */
typedef struct {
    int from, to;
    int factor_count, factors[2];
} EdgeFunction;

typedef struct {
    int per_face, inner, per_element;
    int count;
    EdgeFunction kinds[MOST_EDGE_KINDS];
} EdgeTable;

EdgeTable edge_table_of_order(int order);

static inline int edge_kind_along(int edge, bool backwards)
{
    return 2 * edge + backwards;
}

/* The first for one side, where the face starts from corners `first` and `second` of its three. */
static inline int edge_kind_on_face(const EdgeTable *table, int side, int first, int second)
{
    return 12 + (6 * side + 2 * first + (second != (first + 1) % 3)) * table->per_face;
}

static inline int edge_kind_within(const EdgeTable *table)
{
    return table->count - table->inner;
}

/* Whether an element's function of this number has any tangent on a side. */
bool edge_function_touches(const EdgeTable *table, int function, int side);

/* On the reference tetrahedron. */
void edge_function_evaluate(const EdgeFunction *function, Vec3 point, Vec3 *value, Vec3 *curl);

#endif
