/* Joins two traces whose elements do not match, across a slit of no account.
 *
 * On each side of the first trace, the jump between them must be orthogonal to the polynomials of
 * one degree less. The slit's own air enforces that, so the system stays positive definite. */
#ifndef ARMATURE_FEM_MORTAR_H
#define ARMATURE_FEM_MORTAR_H

#include "fem/bond.h"

typedef struct {
    double thickness;
    double coefficient; /* of |grad u|² / 2 in the energy */
} Slit;

/* The energy of the field along the slit, which does not depend on the shift. */
void mortar_add_along(Bond *bond, Slit slit, const Trace *trace);

void mortar_add_across(Bond *bond, Slit slit, const Trace *first, const Trace *second);

#endif
