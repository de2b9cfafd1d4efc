/* A stable rational function fitted to a frequency response, by vector fitting (Gustavsen and
 * Semlyen, 1999). */
#ifndef ARMATURE_ANALYTIC_RATIONAL_H
#define ARMATURE_ANALYTIC_RATIONAL_H

#include "base/error.h"
#include "linear/dense.h"

enum { MOST_POLES = 60 };

/* dx/dt = A x + B u, y = C x + D u. A real pole is a 1 × 1 block of A. A pair p, conj(p) with
 * residues r, conj(r) is the block [Re p, Im p; -Im p, Re p], with B = (2, 0) and C = (Re r, Im r). */
typedef struct {
    int order;
    double complex poles[MOST_POLES];
    double complex zeros[MOST_POLES];
    int zero_count;
    double c[MOST_POLES];
    double d;
    double error; /* the worst, as a share of the response at that frequency */
} Rational;

/* Needs more frequencies than poles. */
Status rational_fit(int count, const double *omegas, const double complex *response, int order, Rational *fit,
                    Error *error);

/* Fills A, which must be zero, and B. */
void rational_state_matrices(const Rational *fit, const Matrix *a, double *b);

#endif
