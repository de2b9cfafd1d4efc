/* Factorises a positive definite matrix plus a term among a few of its unknowns, the border, whose pattern
 * and values change far more often than the rest. */
#ifndef ARMATURE_LINEAR_BORDERED_H
#define ARMATURE_LINEAR_BORDERED_H

#include "linear/mumps.h"

#include <stdbool.h>

typedef struct {
    IntList unknowns; /* none for a plain matrix */
    /* The rest is factorised once, and each new term costs a dense factorisation of the border. Otherwise
     * each costs a sparse one of the whole. */
    bool apart;
} Border;

typedef struct Bordered Bordered;

/* Copies what it needs. */
Bordered *bordered_create(const Pattern *pattern, const Border *border);

/* Borrows the values. */
Status bordered_set_matrix(Bordered *bordered, const double *values, Error *error);

/* With a border, this must follow each new matrix. Rows and columns past the border's count are ignored. */
Status bordered_set_term(Bordered *bordered, const Sparse *term, Error *error);

Status bordered_solve(Bordered *bordered, int count, double *vectors, Error *error);
FactorWork bordered_work(const Bordered *bordered);
void bordered_free(Bordered *bordered); /* accepts NULL */

#endif
