/* Bends the edges of a mesh of straight tetrahedra to follow its surfaces. */
#ifndef ARMATURE_MESH3D_CURVING_H
#define ARMATURE_MESH3D_CURVING_H

#include "mesh3d/mesh3d.h"
#include "mesh3d/surface.h"

/* `facets` are all the faces of the cells, on the mesh's points. Inner edges bend too, where a thin element
 * would otherwise fold. Fails if the tetrahedra do not have those faces. */
Status mesh3d_curve(Mesh3d *mesh, const Surface *surface, const FacetList *facets, Error *error);

/* The last resort for an element that still folds: its edges are straightened as far as need be. */
void mesh3d_unfold(Mesh3d *mesh);

#endif
