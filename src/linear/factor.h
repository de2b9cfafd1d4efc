/* Factorises a real, positive definite finite-element matrix. The unknowns inside each element
 * are eliminated first, in small dense blocks, which leaves MUMPS far fewer fronts and entries. */
#ifndef ARMATURE_LINEAR_FACTOR_H
#define ARMATURE_LINEAR_FACTOR_H

#include "base/error.h"
#include "linear/dense.h"
#include "linear/sparse.h"

enum { MOST_RIM = 32 };

/* Runs of `size` consecutive unknowns. Each run couples only with itself and with up to MOST_RIM
 * unknowns that are in no run and all couple with each other. */
typedef struct {
    int size;
    IntList starts; /* rising */
} Interiors;

typedef struct Factor Factor;

/* Copies what it needs. `interiors` may be NULL. So may `border`: unknowns, in no run, among which a
 * dense block is added to the matrix, and can be changed without factorising the rest again. */
Status factor_create(const Pattern *pattern, const Interiors *interiors, const IntList *border,
                     Factor **factor, Error *error);
Status factor_compute(Factor *factor, const double *values, Error *error);

/* Sets that block to the leading part of `block`. With a border, this must follow each factor_compute. */
Status factor_close_border(Factor *factor, const Matrix *block, Error *error);

/* Solves in place for `count` right-hand sides, stored one after another. */
Status factor_solve(Factor *factor, int count, double *vectors, Error *error);

/* The size of the latest sparse factors, and the floating-point operations that they took. */
double factor_entries(const Factor *factor);
double factor_operations(const Factor *factor);

void factor_free(Factor *factor); /* accepts NULL */

#endif
