#include "base/pair_map.h"

#include "base/memory.h"

#include <stdint.h>

static PairEntry *place_of(const PairMap *map, int a, int b)
{
    int first = a < b ? a : b;
    int second = a < b ? b : a;
    uint64_t hash = ((uint64_t)first << 32 | (uint64_t)second) * 0x9E3779B97F4A7C15U;
    for (uint64_t i = hash >> 32;; i++) {
        PairEntry *entry = &map->entries[i & (uint64_t)(map->capacity - 1)];
        if (entry->number == 0 || (entry->first == first && entry->second == second)) {
            return entry;
        }
    }
}

static void grow(PairMap *map)
{
    PairMap old = *map;
    map->capacity = old.capacity > 0 ? 4 * old.capacity : 1024;
    map->entries = NEW(PairEntry, map->capacity);
    for (int i = 0; i < old.capacity; i++) {
        if (old.entries[i].number > 0) {
            *place_of(map, old.entries[i].first, old.entries[i].second) = old.entries[i];
        }
    }
    free(old.entries);
}

int pair_map_add(PairMap *map, int a, int b)
{
    if (2 * map->count >= map->capacity) {
        grow(map);
    }
    PairEntry *entry = place_of(map, a, b);
    if (entry->number == 0) {
        *entry = (PairEntry){a < b ? a : b, a < b ? b : a, ++map->count};
    }
    return entry->number - 1;
}

int pair_map_find(const PairMap *map, int a, int b)
{
    return map->count > 0 ? place_of(map, a, b)->number - 1 : -1;
}
