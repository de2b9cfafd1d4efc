/* The unknowns of a vector potential on tetrahedra, in a gauge that leaves no field without curl. */
#ifndef ARMATURE_FEM_EDGE_SPACE_H
#define ARMATURE_FEM_EDGE_SPACE_H

#include "fem/space3d.h"
#include "linear/dense.h"

/* The caller frees `loops`, which are as from cochain_gauge, and `fixed`. */
typedef struct {
    const bool *walls; /* borrowed: for each face, whether the potential has no tangent there */
    bool *fixed;       /* for each edge */
    Matrix loops;
} Gauge;

Gauge edge_space_gauge(Fabric fabric, const bool *walls);

/* Its nodes are each element's edge functions. `kinds` gets their places in the table, for the caller to
 * free. The first `reserved` unknowns are left to the caller. */
Space edge_space_create(Fabric fabric, const EdgeTable *table, const Gauge *gauge, int reserved,
                        unsigned char **kinds);

#endif
