/* The zones of a 2D field: what joins each lane to the next, by a mortar or by a series.
 *
 * Their matrices have a slot for each unknown on a face, and a last one whose value is the strength of
 * the sources, which stands for all the nodes with given values. */
#ifndef ARMATURE_FIELD_ZONE2D_H
#define ARMATURE_FIELD_ZONE2D_H

#include "analytic/gap.h"
#include "fem/bond.h"
#include "field/field2d.h"

struct Zone2d {
    const DrawnZone *drawn;
    Trace faces[2];
    int first; /* the face with more elements, which carries a mortar's polynomials */
    Gap gap;
    GapKernels kernels; /* of a series */
    double coefficient; /* of y^power |grad u|² / 2 in its energy */
    Bond bond;
    int still_blocks; /* the first of the bond's, which no movement changes */
};

/* Takes the faces from a new space, and sets the field's list of their unknowns. */
void zone2d_create(Field2d *field);
void zone2d_free(Field2d *field);

/* Sets Z for the bodies at these positions. */
void zone2d_place(Field2d *field, const double *positions);

/* Adds the pairs of unknowns that Z now couples. */
void zone2d_couple(const Field2d *field, Cliques *cliques);

/* The value in each slot. The caller frees the array. */
double *zone2d_slots(const Field2d *field, const double *unknowns, double sources);

/* Adds Z u to `residual`, which may be NULL. Returns uᵀ Z u. */
double zone2d_apply(const Field2d *field, const double *unknowns, double sources, double *residual);

/* Along its motion, on all of a body's lane. */
double zone2d_force(const Field2d *field, const FieldState *state, int body);

#endif
