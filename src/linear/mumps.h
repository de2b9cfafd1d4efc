/* Sparse symmetric factorisation: the only code that speaks to MUMPS, which is not thread-safe. */
#ifndef ARMATURE_LINEAR_MUMPS_H
#define ARMATURE_LINEAR_MUMPS_H

#include "base/error.h"
#include "linear/sparse.h"

/* A complex value is two doubles, real part first; a complex matrix is symmetric, not Hermitian. */
typedef enum { SCALAR_REAL = 1, SCALAR_COMPLEX = 2 } Scalar;

typedef struct Mumps Mumps;

/* Copies the pattern. Real matrices must be positive definite.
 * A real one may have a `border`: unknowns that are not eliminated. It is NULL or empty for none. */
Mumps *mumps_create(const Pattern *pattern, Scalar scalar, const IntList *border);

/* The first call analyses the pattern, and refuses one whose factors would not fit in memory. */
Status mumps_factorise(Mumps *mumps, const double *values, Error *error);

/* Solves in place for `count` right-hand sides, stored one after another. */
Status mumps_solve(Mumps *mumps, int count, double *vectors, Error *error);

/* With a border: the Schur complement there, as the lower triangle of a square by rows. */
const double *mumps_schur(const Mumps *mumps);

/* A solution then has two halves. The first sets `border` to the complement's right-hand sides, and the
 * second takes its solutions from there. */
Status mumps_reduce(Mumps *mumps, int count, double *vectors, double *border, Error *error);
Status mumps_expand(Mumps *mumps, int count, double *vectors, double *border, Error *error);

/* A real matrix gets more entries after the pattern's, in place of any that it got before. `pairs` has the
 * row and column of each; they add to any that are in the pattern. */
void mumps_set_extra_entries(Mumps *mumps, const IntList *pairs);

typedef struct {
    int factorisations;         /* so far */
    double entries, operations; /* of the latest: its size, and the floating-point operations that it took */
} FactorWork;

FactorWork mumps_work(const Mumps *mumps);

void mumps_free(Mumps *mumps); /* accepts NULL */

#endif
