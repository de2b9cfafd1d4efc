#include "fem/laplace.h"

#include "linear/mumps.h"

#include <math.h>

static Pattern make_pattern(const Laplace *laplace, const int *unknown, int count)
{
    Cliques cliques = {0};
    for (int first = 0; first < laplace->nodes.count; first += laplace->size) {
        int members[4];
        for (int i = 0; i < laplace->size; i++) {
            members[i] = unknown[laplace->nodes.items[first + i]];
        }
        cliques_add(&cliques, members, laplace->size);
    }
    Pattern pattern = pattern_create(count, &cliques);
    pattern.spatial = laplace->spatial;
    cliques_free(&cliques);
    return pattern;
}

static void assemble(const Laplace *laplace, const int *unknown, const double *values, const Sparse *matrix,
                     double *load)
{
    const double *entry = laplace->matrices.items;
    for (int place = 0; place < laplace->nodes.count; place++) {
        const int *nodes = laplace->nodes.items + place - place % laplace->size;
        int row = unknown[laplace->nodes.items[place]];
        for (int j = 0; j < laplace->size; j++, entry++) {
            if (row >= 0 && unknown[nodes[j]] < 0) {
                load[row] -= *entry * values[nodes[j]];
            } else if (row >= 0 && unknown[nodes[j]] >= row) {
                matrix->values[pattern_find(&matrix->pattern, row, unknown[nodes[j]])] += *entry;
            }
        }
    }
}

Status laplace_solve(Laplace *laplace, int node_count, double *values, Error *error)
{
    int *unknown = NEW(int, node_count);
    double *load = NEW(double, node_count);
    int count = 0;
    for (int node = 0; node < node_count; node++) {
        load[count] = laplace->loads ? laplace->loads[node] : 0;
        unknown[node] = isnan(values[node]) ? count++ : -1;
    }
    Sparse matrix = {.pattern = make_pattern(laplace, unknown, count)};
    matrix.values = NEW(double, pattern_entries(&matrix.pattern));
    assemble(laplace, unknown, values, &matrix, load);
    Mumps *mumps = mumps_create(&matrix.pattern, SCALAR_REAL, NULL);
    Status status = mumps_factorise(mumps, matrix.values, error);
    if (status == STATUS_OK) {
        status = mumps_solve(mumps, 1, load, error);
    }
    for (int node = 0; node < node_count; node++) {
        values[node] = unknown[node] >= 0 ? load[unknown[node]] : values[node];
    }
    mumps_free(mumps);
    sparse_free(&matrix);
    free(load);
    free(unknown);
    free(laplace->nodes.items);
    free(laplace->matrices.items);
    return status;
}
