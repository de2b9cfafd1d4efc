/* Layers of elements that are long along a singular edge, and ever thinner towards it. */
#ifndef ARMATURE_MESH3D_LAYERS_H
#define ARMATURE_MESH3D_LAYERS_H

#include "mesh3d/mesh3d.h"

/* Of each layer's thickness to the one before. */
static const double LAYER_RATIO = 0.3;

/* `layers` says how many each of the mesh's first `count` points wants round it. */
void mesh3d_grade(Mesh3d *mesh, const Drawing3d *drawing, const int *layers, int count);

#endif
