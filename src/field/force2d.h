/* Magnetic force and torque in 2D. */
#ifndef ARMATURE_FIELD_FORCE2D_H
#define ARMATURE_FIELD_FORCE2D_H

#include "fem/blend.h"
#include "field/field2d.h"

typedef struct {
    Vec2 force;
    double torque;
    bool touches_border; /* the stress where the parts meet the edge of the model is left out */
} Wrench;

/* On the parts for which `chosen` is set, in the whole device. The torque is about `centre`. */
Status force2d_on_parts(Field2d *field, const FieldState *state, const bool *chosen, Vec2 centre,
                        Wrench *wrench, Error *error);

/* The weights for the virtual work on the parts whose role is BLEND_MOVED; as for blend_solve. */
Status force2d_find_shell(const Field2d *field, const BlendRole *roles, const bool *sliding, double *weights,
                          Error *error);

/* The force along a body's motion, or the torque about its pivot. */
double force2d_on_body(const Field *base, const FieldState *state, int body);

#endif
