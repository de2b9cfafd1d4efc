/* An energy W = uᵀ Z u / 2 that joins two traces, as a list of small dense blocks over their slots. */
#ifndef ARMATURE_FEM_BOND_H
#define ARMATURE_FEM_BOND_H

#include "fem/trace.h"
#include "linear/sparse.h"

/* Starts zeroed. */
typedef struct {
    Cliques slots;
    DoubleList stiffness;
    DoubleList drift; /* as the second trace shifts, dW/dx = uᵀ drift u */
} Bond;

/* Adds half the square of each row times the nodes' values. `rates` has the rows' derivatives by the
 * shift, and may be NULL. */
void bond_add_squares(Bond *bond, const TraceNode *nodes, const Matrix *rows, const Matrix *rates);

/* Keeps only its first blocks. */
void bond_truncate(Bond *bond, int blocks);

/* dW/dx */
double bond_drift(const Bond *bond, const double *slots);

/* These make a sparse matrix of Z. */
void bond_couple(const Bond *bond, Cliques *cliques);
void bond_assemble(const Bond *bond, const Sparse *matrix);

void bond_free(Bond *bond);

#endif
