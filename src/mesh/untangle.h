/* Where an arc bulges across the straight side next to it, as in a cusp, bends that side too. */
#ifndef ARMATURE_MESH_UNTANGLE_H
#define ARMATURE_MESH_UNTANGLE_H

#include "mesh/mesh.h"

void mesh_untangle(Mesh *mesh, const Layout *layout);

#endif
