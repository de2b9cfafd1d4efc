/* Numbers pairs of non-negative integers in the order that they are first added. */
#ifndef ARMATURE_BASE_PAIR_MAP_H
#define ARMATURE_BASE_PAIR_MAP_H

typedef struct {
    int first, second;
    int number; /* plus 1; 0 in an empty place */
} PairEntry;

/* Starts zeroed. Its owner frees `entries`. */
typedef struct {
    PairEntry *entries;
    int count, capacity;
} PairMap;

/* In either order, a pair is the same. */
int pair_map_add(PairMap *map, int a, int b);

/* -1 if it was never added. */
int pair_map_find(const PairMap *map, int a, int b);

#endif
