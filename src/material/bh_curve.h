/* A smooth, monotone magnetisation curve H(B) whose slope tends to that of free space. */
#ifndef ARMATURE_MATERIAL_BH_CURVE_H
#define ARMATURE_MATERIAL_BH_CURVE_H

#include "base/error.h"

typedef struct {
    double b, h;
} BhPoint;

/* H/B and dH/dB at one flux density. */
typedef struct {
    double secant;
    double differential;
} Reluctivity;

typedef struct BhCurve BhCurve;

/* Fits a curve through `count` points that rise from (0, 0) in both B and H, and extends it into
 * saturation. */
BhCurve *bh_curve_create(const BhPoint *points, int count);
void bh_curve_free(BhCurve *curve); /* accepts NULL */

Reluctivity bh_curve_reluctivity(const BhCurve *curve, double b);

/* The integral of H dB from 0, in J/m³. */
double bh_curve_energy(const BhCurve *curve, double b);

/* The slope of the chord from the curve's point at `b` down to about its point at `h`. */
double bh_curve_chord(const BhCurve *curve, double b, double h);

/* The inverse, B(H). */
double bh_curve_flux_density(const BhCurve *curve, double h);

/* B/H and dB/dH, which take the place of reluctivities for a scalar potential. */
Reluctivity bh_curve_permeability(const BhCurve *curve, double h);

/* The least dH/dB at any point of the table. */
double bh_curve_least_reluctivity(const BhCurve *curve);

#endif
