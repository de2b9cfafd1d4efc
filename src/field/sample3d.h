/* The physical quantities of a 3D field at points. */
#ifndef ARMATURE_FIELD_SAMPLE3D_H
#define ARMATURE_FIELD_SAMPLE3D_H

#include "field/field3d.h"

typedef struct {
    Vec3 at, reference;
    int part;
    double volume;     /* that a quadrature point stands for, in the whole device */
    Vec3 gradients[3]; /* of the reference coordinates */
    Vec3 b, h, j;
    double energy_density, loss_density;
} Sample3d;

/* One state, or the real and imaginary parts of a phasor. */
typedef struct {
    int count;
    FieldState parts[2];
} Snapshot3d;

/* At each quadrature point of an element. Returns how many. */
int sample3d_element(const Field3d *field, const FieldState *state, int element, Sample3d *samples);
Sample3d sample3d_at(const Field3d *field, const FieldState *state, int element, Vec3 reference_point);

/* Anywhere in the whole device. `element` has a guess, or -1, and then the one that was used. False if the
 * point is outside the model. */
bool sample3d_probe(Field3d *field, const FieldState *state, Vec3 point, int *element, Sample3d *sample);

#endif
