/* Nested dissection: the only code that speaks to METIS. */
#ifndef ARMATURE_LINEAR_ORDERING_H
#define ARMATURE_LINEAR_ORDERING_H

/* From the rows and columns of one triangle's entries, gives each unknown its place in the elimination. All
 * count from 1, as MUMPS does. The caller frees the places. */
int *ordering_dissect(int size, long entries, const int *rows, const int *columns);

#endif
