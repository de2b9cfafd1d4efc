/* Chooses element sizes from the geometry alone: its corners, gaps and curvature, over the whole
 * travel of its bodies. docs/methods.md gives the reasons. */
#ifndef ARMATURE_MESH_SIZING_H
#define ARMATURE_MESH_SIZING_H

#include "mesh/layout.h"
#include "mesh/size_field.h"

typedef struct {
    int frame_count;
    SizeField *frames;   /* the sizes on the fixed parts, then on each body as drawn */
    int *corner_levels;  /* for each vertex, how many times to shrink the elements that meet there */
    double corner_ratio; /* by which they shrink each time */
    double growth;
} Sizing;

/* `fineness` divides the sizes further than the drawing's settings do. */
Sizing sizing_create(const Layout *layout, double fineness);
void sizing_free(Sizing *sizing);

static inline const SizeField *sizing_frame(const Sizing *sizing, int body)
{
    return &sizing->frames[body + 1];
}

/* The limit that the user has set at a point of a part. */
double sizing_limit(const Sizing *sizing, const Drawing *drawing, int part, Vec2 point);

#endif
