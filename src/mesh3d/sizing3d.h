/* Chooses element sizes from a coarse surface: its edges, gaps and curvature, over the whole travel of its
 * bodies. docs/methods.md gives the reasons. */
#ifndef ARMATURE_MESH3D_SIZING3D_H
#define ARMATURE_MESH3D_SIZING3D_H

#include "mesh3d/size_field3d.h"
#include "mesh3d/surface.h"

/* A point on a singular edge, and how many thin layers of elements it wants round it. */
typedef struct {
    Vec3 at;
    int part, layers;
} EdgePoint;

typedef struct {
    int frame_count;
    SizeField3d *frames; /* the sizes on the fixed parts, then on each body as drawn */
    LIST(EdgePoint) edge_points;
    BoxTree edge_tree;
    double growth;
} Sizing3d;

/* `fineness` divides the sizes further than the drawing's settings do. */
Sizing3d sizing3d_create(const Surface *coarse, const Drawing3d *drawing, double fineness);
void sizing3d_free(Sizing3d *sizing);

/* The limit that the user has set at a point of a part. */
double sizing3d_limit(const Sizing3d *sizing, const Drawing3d *drawing, int part, Vec3 point);

/* For each point of a surface, the layers round it. The caller frees the array. */
int *sizing3d_layers(const Sizing3d *sizing, const Drawing3d *drawing, const Surface *surface);

#endif
