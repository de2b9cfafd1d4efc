/* The flat outer faces of the air that a body slides along, such as planes of symmetry. Like the air, they
 * are meshed anew for each position. */
#ifndef ARMATURE_MESH3D_WALLS_H
#define ARMATURE_MESH3D_WALLS_H

#include "mesh3d/surface.h"

/* For each sheet, whether it is such a wall. The caller frees the array. */
bool *walls_find(const Surface *surface, const Drawing3d *drawing);

typedef struct {
    const Surface *surface;
    const bool *is_wall;
    double (*size)(const void *context, int cell, Vec3 point);
    const void *context;
    double extent;
} Walls;

/* `points` starts with the surface's, as they now lie. Appends the walls' facets, and their new points. */
Status walls_mesh(const Walls *walls, Vec3List *points, FacetList *facets, Error *error);

#endif
