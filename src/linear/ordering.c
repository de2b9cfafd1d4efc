#include "linear/ordering.h"

#include "base/memory.h"

#include <math.h>
#include <metis.h>

/* An unknown that couples with a great many goes last, and stays out of the graph. Returns how many are in
 * it. */
static int number_sparse_unknowns(int size, long entries, const int *rows, const int *columns, int *numbers)
{
    int *degrees = NEW(int, size);
    for (long k = 0; k < entries; k++) {
        degrees[rows[k] - 1]++;
        degrees[columns[k] - 1]++;
    }
    int count = 0;
    for (int i = 0; i < size; i++) {
        numbers[i] = degrees[i] < 100 + 10 * sqrt(size) ? count++ : -1;
    }
    free(degrees);
    return count;
}

typedef struct {
    idx_t count;
    idx_t *starts, *neighbours;
} Graph;

/* An entry may come twice, but a neighbour must not. */
static void drop_repeats(const Graph *graph)
{
    int *last_seen = ints_filled(graph->count, -1);
    idx_t kept = 0;
    for (idx_t vertex = 0, k = 0; vertex < graph->count; vertex++) {
        for (; k < graph->starts[vertex + 1]; k++) {
            if (last_seen[graph->neighbours[k]] != vertex) {
                last_seen[graph->neighbours[k]] = vertex;
                graph->neighbours[kept++] = graph->neighbours[k];
            }
        }
        graph->starts[vertex + 1] = kept;
    }
    free(last_seen);
}

static Graph make_graph(int count, const int *numbers, long entries, const int *rows, const int *columns)
{
    Graph graph = {count, NEW(idx_t, count + 2L), NEW(idx_t, 2 * entries)};
    for (int pass = 0; pass < 2; pass++) { /* counts, then fills */
        for (long k = 0; k < 2 * entries; k++) {
            int from = numbers[(k % 2 == 0 ? rows : columns)[k / 2] - 1];
            int to = numbers[(k % 2 == 0 ? columns : rows)[k / 2] - 1];
            if (from >= 0 && to >= 0 && from != to && pass == 0) {
                graph.starts[from + 2]++;
            } else if (from >= 0 && to >= 0 && from != to) {
                graph.neighbours[graph.starts[from + 1]++] = to;
            }
        }
        for (int i = 0; i < count && pass == 0; i++) {
            graph.starts[i + 2] += graph.starts[i + 1];
        }
    }
    drop_repeats(&graph);
    return graph;
}

int *ordering_dissect(int size, long entries, const int *rows, const int *columns)
{
    int *places = NEW(int, size);
    Graph graph = make_graph(number_sparse_unknowns(size, entries, rows, columns, places), places, entries,
                             rows, columns);
    idx_t *order = NEW(idx_t, graph.count);
    idx_t *inverse = NEW(idx_t, graph.count);
    if (graph.starts[graph.count] == 0 ||
        METIS_NodeND(&graph.count, graph.starts, graph.neighbours, NULL, NULL, order, inverse) != METIS_OK) {
        for (idx_t i = 0; i < graph.count; i++) {
            inverse[i] = i;
        }
    }
    for (int i = 0, last = graph.count; i < size; i++) {
        places[i] = 1 + (places[i] >= 0 ? inverse[places[i]] : last++);
    }
    free(graph.starts);
    free(graph.neighbours);
    free(order);
    free(inverse);
    return places;
}
