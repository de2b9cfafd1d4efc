/* The slope that a vector potential's tangent takes in saturating iron, in any dimension. */
#ifndef ARMATURE_FIELD_LINEARISATION_H
#define ARMATURE_FIELD_LINEARISATION_H

#include "field/field.h"
#include "material/bh_curve.h"

/* |H| = offset + slope |B|. Only a guide, so single precision will do. */
typedef struct {
    float offset, slope;
} Linearisation;

/* The reluctivities to use at one point. Notes the line that they stand for. */
static inline Reluctivity linearise(const BhCurve *curve, Tangent kind, double b, Linearisation *line)
{
    Reluctivity nu = bh_curve_reluctivity(curve, b);
    double predicted = line->offset + line->slope * b;
    if (kind == TANGENT_CORRECTED && predicted < 0.97 * nu.secant * b) {
        nu.differential = bh_curve_chord(curve, b, predicted);
    } else if (kind == TANGENT_SECANT) {
        nu.differential = nu.secant;
    }
    if (kind == TANGENT_PHASOR) { /* past half way, so that no step overshoots by as much as its length */
        nu.differential = greater(nu.secant, nu.secant + 0.6 * (nu.differential - nu.secant));
    }
    *line = (Linearisation){(float)((nu.secant - nu.differential) * b), (float)nu.differential};
    return nu;
}

#endif
