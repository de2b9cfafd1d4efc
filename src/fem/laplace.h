/* Solves a small positive definite system that is given element by element. */
#ifndef ARMATURE_FEM_LAPLACE_H
#define ARMATURE_FEM_LAPLACE_H

#include "base/error.h"
#include "base/memory.h"

#include <stdbool.h>

/* Each element has `size` nodes, up to 4, and a matrix by rows. */
typedef struct {
    int size;
    bool spatial; /* as in a Pattern */
    IntList nodes;
    DoubleList matrices;
    const double *loads; /* on each node; NULL for none */
} Laplace;

/* Finds the values that are NaN. Frees the lists. */
Status laplace_solve(Laplace *laplace, int node_count, double *values, Error *error);

#endif
