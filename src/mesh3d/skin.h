/* Layers of flat elements under the faces of conductors, as thin as their skin depth asks. */
#ifndef ARMATURE_MESH3D_SKIN_H
#define ARMATURE_MESH3D_SKIN_H

#include "mesh3d/topology.h"

/* Touches neither the air nor the faces themselves. */
void mesh3d_add_skins(Mesh3d *mesh, const Drawing3d *drawing);

/* The mean thickness of a part's elements at its faces. */
double mesh3d_skin_thickness(const Mesh3d *mesh, const Topology *topology, int part);

#endif
