/* Rasters of a 3D field: a cut through it, or the faces of its parts as seen from far away. */
#ifndef ARMATURE_OUTPUT_PICTURE3D_H
#define ARMATURE_OUTPUT_PICTURE3D_H

#include "field/sample3d.h"

/* A point (x, y) of the view is origin + x right + y up. */
typedef struct {
    Vec3 origin, right, up;
    Box view;
    int columns, rows;
    char quantity; /* see shade.h */
    bool surface;
} Camera;

/* The caller frees its arrays. Lines come as pairs of points. */
typedef struct {
    float *pixels; /* by rows from the bottom; NaN where there is nothing */
    PointList outlines, element_lines;
} Picture3d;

Picture3d picture3d_take(Field3d *field, const Snapshot3d *snapshot, const Camera *camera);

#endif
