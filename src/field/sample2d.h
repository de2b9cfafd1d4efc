/* The physical quantities of a 2D field at points of its elements, and their integrals. */
#ifndef ARMATURE_FIELD_SAMPLE2D_H
#define ARMATURE_FIELD_SAMPLE2D_H

#include "field/field2d.h"

typedef struct {
    Vec2 at;
    int part;
    double area;   /* that a quadrature point stands for, in the drawing alone */
    double volume; /* likewise, but in the whole device */
    double u;      /* the flux, or the scalar potential */
    Vec2 b, h;
    double source_density, eddy_density; /* of current */
    double energy_density, loss_density;
} Sample;

/* All but u and the currents, from grad u. `sources` is as in a FieldState. */
Sample sample2d_from_gradient(const Field2d *field, int part, Vec2 at, Vec2 gradient, double sources);

/* At each quadrature point of an element. Returns how many. `maps` may be NULL. */
int sample2d_element(const Field2d *field, const FieldState *state, int element, Sample *samples,
                     Mapping *maps);

/* At one point of an element, which must not lie on the axis. */
Sample sample2d_at(const Field2d *field, const FieldState *state, int element, Vec2 reference_point);

/* Anywhere in the whole device. False if the point is outside the model. */
bool sample2d_probe(const Field2d *field, const FieldState *state, Vec2 point, Sample *sample);

/* The same, but false beyond a plane of symmetry too. */
bool sample2d_probe_unmirrored(const Field2d *field, const FieldState *state, Vec2 point, Sample *sample);

/* The sample's image a whole number of periods further on. */
Sample sample2d_repeated(const Periodicity *periodicity, Sample sample, double periods);

/* The sample's image in the plane of symmetry across axis 0 (x) or 1 (y). */
Sample sample2d_mirrored(const Field2d *field, Sample sample, int axis);

Energies sample2d_energies(const Field *base, const FieldState *state);
void sample2d_eddy_losses(const Field *base, const FieldState *state, double *part_losses);

/* The flux that leaves each pole, with its mirror images that have the same potential. */
void sample2d_pole_fluxes(const Field *base, const FieldState *state, double *fluxes);

#endif
