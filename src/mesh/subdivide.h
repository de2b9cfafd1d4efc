#ifndef ARMATURE_MESH_SUBDIVIDE_H
#define ARMATURE_MESH_SUBDIVIDE_H

#include "mesh/mesh.h"

/* Cuts each triangle into divisions² like it, which follow its curves. Triangles stay in order. */
void mesh_subdivide(Mesh *mesh, const Layout *layout, int divisions);

#endif
