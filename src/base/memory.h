/* Allocation and growable lists. Sizes that users control are limited before they get here, so
 * running out of memory ends the process with a message, and callers need no check. */
#ifndef ARMATURE_BASE_MEMORY_H
#define ARMATURE_BASE_MEMORY_H

#include <stdlib.h>
#include <string.h>

void *memory_zeroed(long count, size_t size) __attribute__((returns_nonnull, malloc));
void *memory_copied(const void *source, long count, size_t size) __attribute__((returns_nonnull));

/* Returns `items`, moved if need be so that it has room for item number `count`. */
void *memory_grown(void *items, int count, int *capacity, size_t size) __attribute__((returns_nonnull));

#define NEW(Type, count) ((Type *)memory_zeroed((count), sizeof(Type)))
#define CLONE(Type, source, count) ((Type *)memory_copied((source), (count), sizeof(Type)))
#define COPY(target, source, count) memmove((target), (source), (size_t)(count) * sizeof *(target))
#define ZERO(target, count) memset((target), 0, (size_t)(count) * sizeof *(target))

/* A list starts zeroed; its owner frees `items`. */
#define LIST(Type) \
    struct { \
        Type *items; \
        int count; \
        int capacity; \
    }

#define PUSH(list, ...) \
    ((list).items = memory_grown((list).items, (list).count, &(list).capacity, sizeof *(list).items), \
     (list).items[(list).count] = (__VA_ARGS__), (list).count++)

typedef LIST(int) IntList;
typedef LIST(double) DoubleList;

/* Owns many allocations that end together. Starts zeroed. */
typedef LIST(void *) Arena;

void *arena_keep(Arena *arena, void *block) __attribute__((returns_nonnull));
void arena_free(Arena *arena);

#define ARENA_NEW(arena, Type, count) ((Type *)arena_keep((arena), NEW(Type, count)))

/* The bytes that this process could still have: the least that the machine, its control group and its own
 * limit leave. */
double memory_available(void);

/* A new array of `count` equal values. */
int *ints_filled(int count, int value);

#endif
