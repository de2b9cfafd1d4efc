/* An energy W = uᵀ Z u / 2 that joins two traces, as a list of small dense blocks over their slots. */
#ifndef ARMATURE_FEM_BOND_H
#define ARMATURE_FEM_BOND_H

#include "fem/trace.h"
#include "linear/sparse.h"

/* Starts zeroed. */
typedef struct {
    Cliques slots;
    DoubleList stiffness;
    IntList row_counts;
    DoubleList rows;  /* of each block that has fewer than it has slots; the others have a count of 0 */
    DoubleList drift; /* as the second trace shifts, dW/dx = uᵀ drift u */
} Bond;

/* Adds half the square of each row times the nodes' values. `rates` has the rows' derivatives by the
 * shift, and may be NULL. */
void bond_add_squares(Bond *bond, const TraceNode *nodes, const Matrix *rows, const Matrix *rates);

/* Keeps only its first blocks. */
void bond_truncate(Bond *bond, int blocks);

/* product += Z slots. A stiff block is applied by its rows, so that its round-off lies where it is stiff. */
void bond_apply(const Bond *bond, const double *slots, double *product);

/* dW/dx */
double bond_drift(const Bond *bond, const double *slots);

/* Replaces `matrix` by the Z of some bonds together, over `size` slots. */
void bond_make_matrix(const Bond *const *bonds, int count, int size, Sparse *matrix);

void bond_free(Bond *bond);

#endif
