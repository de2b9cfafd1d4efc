#include "base/memory.h"

#include <limits.h>
#include <stdio.h>

static void *checked(void *block)
{
    if (!block) {
        fputs("armature: out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
    return block;
}

void *memory_zeroed(long count, size_t size)
{
    return checked(calloc(count > 0 ? (size_t)count : 1, size));
}

void *memory_copied(const void *source, long count, size_t size)
{
    void *copy = memory_zeroed(count, size);
    if (count > 0) {
        memcpy(copy, source, (size_t)count * size);
    }
    return copy;
}

void *memory_grown(void *items, int count, int *capacity, size_t size)
{
    if (count < *capacity) {
        return items;
    }
    if (count > INT_MAX / 4) {
        return checked(NULL);
    }
    *capacity = 2 * count + 16;
    return checked(realloc(items, (size_t)*capacity * size));
}

void *arena_keep(Arena *arena, void *block)
{
    PUSH(*arena, block);
    return block;
}

void arena_free(Arena *arena)
{
    for (int i = 0; i < arena->count; i++) {
        free(arena->items[i]);
    }
    free(arena->items);
    *arena = (Arena){0};
}

int *ints_filled(int count, int value)
{
    int *values = NEW(int, count);
    for (int i = 0; i < count; i++) {
        values[i] = value;
    }
    return values;
}
