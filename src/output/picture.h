/* The ingredients of a picture. Lines come as pairs of points. */
#ifndef ARMATURE_OUTPUT_PICTURE_H
#define ARMATURE_OUTPUT_PICTURE_H

#include "output/tessellation.h"

typedef struct {
    Box view;
    int columns, rows;
    float *pixels; /* by rows from the bottom; NaN outside the model */
} Raster;

/* `values` has one for each sample. The caller frees the pixels. */
Raster picture_raster(const Tessellation *tessellation, const double *values, Box view, int columns,
                      int rows);

/* Adds the lines along which u is `level` plus a multiple of the interval, within the view. */
void picture_contours(const Tessellation *tessellation, Box view, double level, double interval,
                      PointList *lines);

/* The span of u within the view. */
Interval picture_range(const Tessellation *tessellation, Box view);

/* Adds the lines' images in the planes of symmetry. */
void picture_mirror(const Field2d *field, PointList *lines);

/* Lines that shade the poles, along the rows of a raster where it has no value. */
PointList picture_poles(const Field2d *field, const Raster *raster);

/* The sides of the elements or, if `outlines_only`, just those between different parts. */
PointList picture_edges(const Field2d *field, bool outlines_only);

#endif
