/* Moves values between a space's elements and its global vectors and matrices. */
#include "fem/space.h"

Pattern space_make_pattern(Space *space, Cliques *cliques)
{
    int nodes = space->node_count;
    for (int element = 0; element < space->element_count; element++) {
        cliques_add(cliques, space_unknowns(space, element), nodes);
    }
    Pattern pattern = pattern_create(space->unknown_count, cliques);
    space->places = NEW(int, (long)space->element_count * space->pair_count);
    space->tied = NEW(bool, space->element_count);
    int *place = space->places;
    for (int element = 0; element < space->element_count; element++) {
        const int *unknowns = space_unknowns(space, element);
        for (int i = 0; i < nodes; i++) {
            space->tied[element] |= space->signs[(long)element * nodes + i] < 0;
            for (int j = 0; j <= i; j++) {
                bool free_pair = unknowns[i] >= 0 && unknowns[j] >= 0;
                *place++ = free_pair ? pattern_find(&pattern, unknowns[i], unknowns[j]) : -1;
                space->tied[element] |= free_pair && i != j && unknowns[i] == unknowns[j];
            }
        }
    }
    return pattern;
}

Interiors space_interiors(const Space *space)
{
    int rim = 3 * space->reference->order;
    Interiors interiors = {.size = space->node_count - rim};
    for (int element = 0; element < space->element_count && interiors.size > 0; element++) {
        PUSH(interiors.starts, space_unknowns(space, element)[rim]);
    }
    return interiors;
}

void space_gather(const Space *space, int first, int count, const double *global, double offset_scale,
                  double *local)
{
    long start = (long)first * space->node_count;
    for (long k = start; k < start + (long)count * space->node_count; k++) {
        if (space->unknowns[k] >= 0) {
            *local++ = space->signs[k] * global[space->unknowns[k]];
        } else {
            *local++ = space->offsets ? offset_scale * space->offsets[k] : 0;
        }
    }
}

void space_scatter(const Space *space, int first, int count, const double *local, double *global)
{
    long start = (long)first * space->node_count;
    for (long k = start; k < start + (long)count * space->node_count; k++, local++) {
        if (space->unknowns[k] >= 0) {
            global[space->unknowns[k]] += space->signs[k] * *local;
        }
    }
}

static void scatter_tied_pairs(const Space *space, int element, const int *places, const double *pairs,
                               double *values)
{
    const int *unknowns = space_unknowns(space, element);
    const signed char *signs = space->signs + (long)element * space->node_count;
    for (int i = 0; i < space->node_count; i++) {
        for (int j = 0; j <= i; j++, places++, pairs++) {
            int times = i != j && unknowns[i] == unknowns[j] ? 2 : 1; /* (j, i) lands there too */
            if (*places >= 0) {
                values[*places] += times * signs[i] * signs[j] * *pairs;
            }
        }
    }
}

void space_scatter_pairs(const Space *space, int first, int count, const double *pairs, double *values)
{
    int pair_count = space->pair_count;
    for (int element = first; element < first + count; element++, pairs += pair_count) {
        const int *places = space->places + (long)element * pair_count;
        if (space->tied[element]) {
            scatter_tied_pairs(space, element, places, pairs, values);
            continue;
        }
        for (int k = 0; k < pair_count; k++) {
            if (places[k] >= 0) {
                values[places[k]] += pairs[k];
            }
        }
    }
}
