/* A weight that falls smoothly from 1 on some parts to 0 on the rest. It spreads a body's
 * movement, real or virtual, over the air round it. */
#ifndef ARMATURE_FEM_BLEND_H
#define ARMATURE_FEM_BLEND_H

#include "fem/laplace.h"
#include "mesh/mesh.h"

typedef enum { BLEND_STILL, BLEND_MOVED, BLEND_FREE } BlendRole;

/* `roles` has one entry for each part; the air is free. The weight is free along the outer edges
 * for which `sliding` is set, and 0 on the others. `weights` gets a value for each point. */
Status blend_solve(const Mesh *mesh, const MeshEdges *edges, const Layout *layout, const BlendRole *roles,
                   const bool *sliding, double *weights, Error *error);

/* The last step, in any dimension: finds the weights that are NaN. Periodic twins share a set, and the
 * greatest of their weights; the elements name the first of each set. Frees the sets. */
Status blend_solve_shared(Laplace *laplace, int *sets, int count, double *weights, Error *error);

#endif
