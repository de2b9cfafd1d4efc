/* Disjoint sets over 0 .. count - 1. A set is named by its smallest member. */
#ifndef ARMATURE_BASE_DISJOINT_H
#define ARMATURE_BASE_DISJOINT_H

/* The caller frees the array. */
int *disjoint_create(int count);
int disjoint_find(int *sets, int member);
void disjoint_join(int *sets, int a, int b);

#endif
