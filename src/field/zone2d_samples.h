/* The field within analytical zones, from their series. For integrals and pictures they are cut into
 * cells, each as long as one side on a face. A sliding surface has no inside, and no cells. */
#ifndef ARMATURE_FIELD_ZONE2D_SAMPLES_H
#define ARMATURE_FIELD_ZONE2D_SAMPLES_H

#include "field/sample2d.h"

typedef struct {
    const Zone2d *zone;
    Interval along;
    double width;
} ZoneCell;

/* False past the last cell. */
bool zone2d_cell(const Field2d *field, int index, ZoneCell *cell);

Box zone2d_cell_bounds(const ZoneCell *cell);

/* On a grid, given as fractions of the cell. Each run of `rows` samples crosses the zone. */
void zone2d_sample_grid(const Field2d *field, const FieldState *state, const ZoneCell *cell, int columns,
                        const double *along, int rows, const double *across, Sample *samples);

/* At the cell's quadrature points. Returns how many. */
int zone2d_sample_cell(const Field2d *field, const FieldState *state, const ZoneCell *cell, Sample *samples);

/* False if no analytical zone holds the point. */
bool zone2d_probe(const Field2d *field, const FieldState *state, Vec2 point, Sample *sample);

#endif
