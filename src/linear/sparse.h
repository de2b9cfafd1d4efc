/* The pattern of a sparse symmetric matrix. Matrices that share a pattern are arrays of values. */
#ifndef ARMATURE_LINEAR_SPARSE_H
#define ARMATURE_LINEAR_SPARSE_H

#include "base/memory.h"

#include <stdbool.h>

/* The upper triangle by rows, with columns ascending, so each row starts with its diagonal. */
typedef struct {
    int size;
    int *row_start; /* size + 1 offsets into `columns` */
    int *columns;
    bool spatial; /* from a 3D mesh, and so worth nested dissection and several cores */
} Pattern;

typedef struct {
    Pattern pattern;
    double *values;
} Sparse;

/* Groups of unknowns that all couple with each other, such as those of one element. */
typedef struct {
    IntList members, ends;
} Cliques;

/* Negative members are left out. */
void cliques_add(Cliques *cliques, const int *members, int count);
void cliques_free(Cliques *cliques);

Pattern pattern_create(int size, const Cliques *cliques);
void pattern_free(Pattern *pattern);
void sparse_free(Sparse *matrix);

static inline int pattern_entries(const Pattern *pattern)
{
    return pattern->row_start[pattern->size];
}

/* The place of entry (i, j) or (j, i), which must exist. */
int pattern_find(const Pattern *pattern, int i, int j);

/* y += factor A x, where A has no entries beyond its first `rows` rows. */
void sparse_multiply_add(const Pattern *pattern, const double *values, int rows, double factor,
                         const double *x, double *y);

#endif
