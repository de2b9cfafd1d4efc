/* Cuts a drawing's solids where they meet, and meshes their faces. */
#ifndef ARMATURE_MESH3D_GMSH_SURFACES_H
#define ARMATURE_MESH3D_GMSH_SURFACES_H

#include "mesh3d/sizing3d.h"

/* Finds the sizes from a coarse surface, which it may complete. It must not use Gmsh. */
typedef Status (*Surveyor)(void *context, Surface *coarse, const Sizing3d **sizing, Error *error);

/* With the bodies as drawn. The caller frees the surface, even on failure. */
Status gmsh_mesh_surfaces(const Drawing3d *drawing, Surveyor survey, void *context, Surface *surface,
                          Error *error);

#endif
