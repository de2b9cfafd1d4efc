/* Flux lines of a scalar potential, which has no function whose contours they are. They are followed from
 * where the flux leaves a pole, a magnet or a boundary. */
#ifndef ARMATURE_OUTPUT_FLUX_LINES_H
#define ARMATURE_OUTPUT_FLUX_LINES_H

#include "field/sample2d.h"

/* About as much flux as there is to see in the view. */
double flux_lines_total(const Field2d *field, const FieldState *state, Box view);

/* As pairs of points, with `interval` of flux from each line to the next, and without their mirror images. */
PointList flux_lines_follow(const Field2d *field, const FieldState *state, Box view, double interval);

#endif
