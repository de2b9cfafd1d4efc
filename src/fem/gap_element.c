/* For each pair of spans, the integral runs outermost over the distance t - s from a point of the first
 * to a point of the second. The inner one is then of a polynomial. */
#include "fem/gap_element.h"

#include "fem/gauss.h"

typedef struct {
    const GapKernels *kernels;
    Kernel kind;
    double coefficient;
    const Trace *trace;
    Span first, second;
    Matrix rows, rates; /* one for each point so far */
    int room;
} Pair;

static void make_room(Pair *pair, int rows)
{
    Matrix *matrices[2] = {&pair->rows, &pair->rates};
    if (pair->rows.rows + rows <= pair->room) {
        return;
    }
    pair->room = 2 * (pair->room + rows);
    for (int i = 0; i < 2; i++) {
        Matrix larger = matrix_zeroed(pair->room, matrices[i]->columns);
        if (matrices[i]->values) {
            COPY(larger.values, matrices[i]->values, (long)pair->rows.rows * larger.columns);
        }
        free(matrices[i]->values);
        matrices[i]->values = larger.values;
    }
}

static void add_points_at(Pair *pair, double distance, double weight)
{
    int count = pair->trace->node_count;
    const Gauss *rule = gauss_legendre(count);
    double lengths[2] = {pair->first.to - pair->first.from, pair->second.to - pair->second.from};
    double from = greater(pair->first.from, pair->second.from - distance);
    double overlap = greater(0, lesser(pair->first.to, pair->second.to - distance) - from);
    weight *= overlap * pair->coefficient * gap_kernel(pair->kernels, pair->kind, fabs(distance));
    make_room(pair, count);
    for (int q = 0; q < count; q++) {
        double *row = matrix_row(&pair->rows, pair->rows.rows++);
        double *rate = matrix_row(&pair->rates, pair->rates.rows++);
        double place = from + overlap * rule->points[q];
        double root = sqrt(weight * rule->weights[q]);
        trace_basis(pair->trace, (place - pair->first.from) / lengths[0], row, rate);
        trace_basis(pair->trace, (place + distance - pair->second.from) / lengths[1], row + count,
                    rate + count);
        for (int i = 0; i < count; i++) {
            row[i] *= root;
            row[count + i] *= -root;
            rate[i] = 0;
            rate[count + i] *= root / lengths[1];
        }
    }
}

/* In panels short enough for the kernel, which for a face's own is singular at no distance. */
static void add_distances(Pair *pair, double low, double high)
{
    const GapKernels *kernels = pair->kernels;
    const Gauss *rule = gauss_legendre(pair->trace->node_count + 2);
    double least = 1e-6 * lesser(kernels->width, pair->first.to - pair->first.from);
    bool across = pair->kind == KERNEL_ACROSS;
    low = greater(low, across ? -kernels->reach : 0);
    high = lesser(high, kernels->reach);
    while (high - low > (across ? 0 : least)) {
        double longest = across || low < least ? kernels->width : lesser(kernels->width, 2 * low);
        double end = lesser(high, low + 1.25 * longest);
        for (int q = 0; q < rule->count; q++) {
            add_points_at(pair, low + (end - low) * rule->points[q], (end - low) * rule->weights[q]);
        }
        low = end;
    }
}

static void add_pair(Bond *bond, Pair *pair)
{
    int count = pair->trace->node_count;
    double starts = pair->second.from - pair->first.from;
    double ends = pair->second.to - pair->first.to;
    pair->rows.rows = pair->rates.rows = 0;
    add_distances(pair, pair->second.from - pair->first.to, lesser(starts, ends));
    add_distances(pair, lesser(starts, ends), greater(starts, ends));
    add_distances(pair, greater(starts, ends), pair->second.to - pair->first.from);
    TraceNode nodes[2 * (MOST_ORDER + 1)];
    COPY(nodes, pair->first.nodes, count);
    COPY(nodes + count, pair->second.nodes, count);
    if (pair->rows.rows > 0) {
        bond_add_squares(bond, nodes, &pair->rows, pair->kind == KERNEL_ACROSS ? &pair->rates : NULL);
    }
}

void gap_element_add(Bond *bond, const GapKernels *kernels, Kernel kind, double coefficient,
                     const Trace *first, const Trace *second)
{
    Matrix empty = {.columns = 2 * first->node_count};
    Pair pair = {.kernels = kernels,
                 .kind = kind,
                 .coefficient = coefficient,
                 .trace = first,
                 .rows = empty,
                 .rates = empty};
    SpanList near = {0};
    for (int i = 0; i < first->spans.count; i++) {
        pair.first = first->spans.items[i];
        pair.first.from += first->shift;
        pair.first.to += first->shift;
        double behind = kind == KERNEL_ACROSS ? kernels->reach : 0;
        trace_find(second, (Interval){pair.first.from - behind, pair.first.to + kernels->reach}, &near);
        for (int j = 0; j < near.count; j++) {
            pair.second = near.items[j];
            add_pair(bond, &pair);
        }
    }
    free(near.items);
    free(pair.rows.values);
    free(pair.rates.values);
}
