/* A field that is only a table of coenergy over positions and currents. Force and flux linkage are
 * slopes of the one interpolated function, so they conserve energy exactly.
 *
 * Its unknowns are the flux linkages, C is the identity, and R gives the currents that they need. */
#ifndef ARMATURE_FIELD_TABULATED_H
#define ARMATURE_FIELD_TABULATED_H

#include "analytic/hermite.h"
#include "field/field.h"

/* Borrows its arrays. The axes are the bodies' positions, then the coils' currents. */
typedef struct {
    int body_count, coil_count;
    const Axis *axes;
    const char *const *names; /* of each axis */
    const double *samples;    /* as for hermite_create */
    const double *resistances;
} Tables;

/* Borrows the axes and the names. The bodies start at `positions`. */
Field *tabulated_create(const Tables *tables, const double *positions);

/* Of a field from tabulated_create. */
const Hermite *tabulated_coenergy(const Field *field);

#endif
