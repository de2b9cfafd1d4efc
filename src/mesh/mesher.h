/* Meshes a layout at any position of its bodies. The parts are meshed once; only the air is redone,
 * so the parts' triangles are the same, and in the same order, in every mesh from one mesher. */
#ifndef ARMATURE_MESH_MESHER_H
#define ARMATURE_MESH_MESHER_H

#include "mesh/mesh.h"

typedef struct Mesher Mesher;

/* Borrows the layout, and makes the first mesh. The caller frees that mesh, even on failure.
 * Patches make a mesh only with the bodies as drawn, and no other. */
Status mesher_create(const Layout *layout, const double *positions, Mesher **mesher, Mesh *mesh,
                     Error *error);
Status mesher_remesh(Mesher *mesher, const double *positions, Mesh *mesh, Error *error);
Status mesher_refuse_patches(Error *error); /* for a travel that they cannot bear */
void mesher_free(Mesher *mesher);           /* accepts NULL */

#endif
