/* Layers of elements that shrink geometrically towards singular corners and conducting surfaces. */
#ifndef ARMATURE_MESH_GRADING_H
#define ARMATURE_MESH_GRADING_H

#include "mesh/mesh.h"
#include "mesh/sizing.h"

/* The layout's vertices must be the mesh's first points. */
void mesh_grade_corners(Mesh *mesh, const Layout *layout, const Sizing *sizing);

/* Thins the elements under each part's surface to its `skin`. */
void mesh_grade_skins(Mesh *mesh, const Layout *layout);

#endif
