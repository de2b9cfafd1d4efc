/* A mesh from the large triangles that the user has drawn. */
#ifndef ARMATURE_MESH_PATCHES_H
#define ARMATURE_MESH_PATCHES_H

#include "mesh/mesh.h"

/* With the bodies as drawn. Fails unless the patches tile the layout. The caller frees the mesh, even
 * then. */
Status mesh_from_patches(const Layout *layout, Mesh *mesh, Error *error);

#endif
