/* Whether a surface's bodies collide. `positions` has one value for each body; lanes count as standing still.
 */
#ifndef ARMATURE_MESH3D_TRAVEL3D_H
#define ARMATURE_MESH3D_TRAVEL3D_H

#include "mesh3d/surface.h"

/* Fails, naming the parts, if any body touches or crosses anything else. */
Status travel3d_check(const Surface *surface, const Drawing3d *drawing, const double *positions,
                      Error *error);

/* How far `body` gets towards `goal`, the others standing still, before it nearly meets something. */
double travel3d_reach(const Surface *surface, const Drawing3d *drawing, const double *positions, int body,
                      double goal);

#endif
