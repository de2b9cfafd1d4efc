/* Meshes a 3D drawing at any position of its bodies. The parts are meshed once; only the air is redone, so
 * the parts' tetrahedra are the same, and in the same order, in every mesh from one mesher. Lanes stay as
 * drawn. */
#ifndef ARMATURE_MESH3D_MESHER3D_H
#define ARMATURE_MESH3D_MESHER3D_H

#include "base/error.h"
#include "mesh3d/mesh3d.h"

typedef struct Mesher3d Mesher3d;

/* Borrows the drawing, and may trim its bodies' travel. Makes the first mesh. The caller frees both, even on
 * failure. */
Status mesher3d_create(const Drawing3d *drawing, const double *positions, Mesher3d **mesher, Mesh3d *mesh,
                       Error *error);
Status mesher3d_remesh(const Mesher3d *mesher, const double *positions, Mesh3d *mesh, Error *error);
void mesher3d_free(Mesher3d *mesher); /* accepts NULL */

#endif
