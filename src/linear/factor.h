/* Factorises a real, positive definite finite-element matrix. The unknowns inside each element
 * are eliminated first, in small dense blocks, which leaves MUMPS far fewer fronts and entries. */
#ifndef ARMATURE_LINEAR_FACTOR_H
#define ARMATURE_LINEAR_FACTOR_H

#include "linear/bordered.h"

enum { MOST_RIM = 32 };

/* Runs of `size` consecutive unknowns. Each run couples only with itself and with up to MOST_RIM
 * unknowns that are in no run and all couple with each other. */
typedef struct {
    int size;
    IntList starts; /* rising */
} Interiors;

typedef struct Factor Factor;

/* Copies what it needs. `interiors` may be NULL, as may `border`, whose unknowns are in no run. */
Factor *factor_create(const Pattern *pattern, const Interiors *interiors, const Border *border);
Status factor_compute(Factor *factor, const double *values, Error *error);

/* As bordered_set_term. */
Status factor_set_term(Factor *factor, const Sparse *term, Error *error);

/* Solves in place for `count` right-hand sides, stored one after another. */
Status factor_solve(Factor *factor, int count, double *vectors, Error *error);

FactorWork factor_work(const Factor *factor);
void factor_free(Factor *factor); /* accepts NULL */

#endif
