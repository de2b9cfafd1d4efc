/* Magnetic force and torque in 3D, as in field/force2d.h. */
#ifndef ARMATURE_FIELD_FORCE3D_H
#define ARMATURE_FIELD_FORCE3D_H

#include "field/field3d.h"

typedef struct {
    Vec3 force, torque;
    bool touches_border;
} Wrench3d;

Status force3d_on_parts(Field3d *field, const FieldState *state, const bool *chosen, Vec3 centre,
                        Wrench3d *wrench, Error *error);

/* The weight is free on the faces that `given` leaves free, which may be NULL for none, and on every seam. */
Status force3d_find_shell(const Field3d *field, const BlendRole *roles, const BlendRole *given,
                          double *weights, Error *error);

double force3d_on_body(const Field *base, const FieldState *state, int body);

#endif
