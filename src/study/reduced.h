/* A harmonic system projected onto the real and imaginary parts of a few full solutions. */
#ifndef ARMATURE_STUDY_REDUCED_H
#define ARMATURE_STUDY_REDUCED_H

#include "study/phasor_system.h"

typedef LIST(double *) VectorList;

/* Starts zeroed but for `system`. Triangles are packed by rows. */
typedef struct {
    const PhasorSystem *system;
    VectorList basis;    /* orthonormal */
    DoubleList *terms;   /* Vᵀ A V for each term, as a triangle */
    DoubleList turns;    /* Cᵀ v for each basis vector v */
    VectorList images;   /* the coil vectors, then each term times each basis vector; all scaled */
    DoubleList products; /* of the images, as a triangle */
    double *row_scales;
} Reduced;

void reduced_free(Reduced *reduced);

/* Widens the basis to hold a real vector. */
void reduced_add(Reduced *reduced, const double *vector);

/* The coefficients of a phasor vector that the basis holds. */
void reduced_project(const Reduced *reduced, const double *phasor, double complex *coefficients);

Status reduced_solve(const Reduced *reduced, int frequency, double complex *coefficients,
                     PhasorBranch *branches, Error *error);

/* How badly a reduced solution fits the full equations, as a share of their right-hand side. */
double reduced_misfit(const Reduced *reduced, int frequency, const double complex *coefficients,
                      const PhasorBranch *branches);

/* Vᵀ A V for any matrix on the field's pattern. The caller frees the triangle. */
DoubleList reduced_matrix(const Reduced *reduced, Term term);

/* yᴴ A y for a triangle. */
double triangle_form(const double *triangle, int size, const double complex *y);

#endif
