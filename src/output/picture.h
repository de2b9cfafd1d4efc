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

/* The lines along which the flux is an odd multiple of half the interval, within the view. */
PointList picture_flux_lines(const Tessellation *tessellation, Box view, double interval);

/* The span of the flux within the view. */
Interval picture_flux_range(const Tessellation *tessellation, Box view);

/* The sides of the elements or, if `outlines_only`, just those between different parts. */
PointList picture_edges(const Field2d *field, bool outlines_only);

#endif
