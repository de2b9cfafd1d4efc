#include "fem/mortar.h"

#include "fem/gauss.h"

#include <gsl/gsl_sf_legendre.h>

/* A slit thinner than this share of an element would cost more in round-off than it gains. */
static const double LEAST_THICKNESS = 1e-5;

void mortar_add_along(Bond *bond, Slit slit, const Trace *trace)
{
    const Gauss *rule = gauss_legendre(trace->node_count);
    Matrix rows = matrix_zeroed(rule->count, trace->node_count);
    for (const Span *span = trace->spans.items; span < trace->spans.items + trace->spans.count; span++) {
        double stiffness = slit.coefficient * slit.thickness / (span->to - span->from);
        for (int q = 0; q < rule->count; q++) {
            double unused[MOST_ORDER + 1];
            double *row = matrix_row(&rows, q);
            trace_basis(trace, rule->points[q], unused, row);
            for (int i = 0; i < trace->node_count; i++) {
                row[i] *= sqrt(stiffness * rule->weights[q]);
            }
        }
        bond_add_squares(bond, span->nodes, &rows, NULL);
    }
    free(rows.values);
}

/* The Legendre moments of the jump over one span: a row for each degree, over its own nodes and then
 * those of each span that it faces. */
typedef struct {
    const Trace *trace;
    const Span *span;
    double stiffness;
    Matrix rows, rates;
} Moments;

static void add_overlap(const Moments *moments, const Span *facing, int column)
{
    const Span *span = moments->span;
    int count = moments->trace->node_count;
    const Gauss *rule = gauss_legendre(count);
    double from = greater(span->from, facing->from);
    double length = lesser(span->to, facing->to) - from;
    for (int q = 0; q < rule->count; q++) {
        double place = from + length * rule->points[q];
        double fraction = clamp((place - span->from) / (span->to - span->from), 0, 1);
        double own[MOST_ORDER + 1];
        double other[MOST_ORDER + 1];
        double slopes[MOST_ORDER + 1];
        trace_basis(moments->trace, fraction, own, slopes);
        trace_basis(moments->trace, (place - facing->from) / (facing->to - facing->from), other, slopes);
        for (int degree = 0; degree < moments->rows.rows; degree++) {
            double weight = length * rule->weights[q] * gsl_sf_legendre_Pl(degree, 2 * fraction - 1) *
                            sqrt(moments->stiffness * (2 * degree + 1) / (span->to - span->from));
            double *row = matrix_row(&moments->rows, degree);
            for (int i = 0; i < count; i++) {
                row[i] += weight * own[i];
                row[column + i] -= weight * other[i];
                matrix_row(&moments->rates, degree)[column + i] +=
                    weight * slopes[i] / (facing->to - facing->from);
            }
        }
    }
}

static void join_span(Bond *bond, Slit slit, const Trace *trace, const Span *span, const SpanList *facing)
{
    int count = trace->node_count;
    int columns = count * (1 + facing->count);
    double thickness = greater(slit.thickness, LEAST_THICKNESS * (span->to - span->from));
    Moments moments = {trace, span, slit.coefficient / thickness, matrix_zeroed(count - 1, columns),
                       matrix_zeroed(count - 1, columns)};
    TraceNode *nodes = NEW(TraceNode, columns);
    COPY(nodes, span->nodes, count);
    for (int i = 0; i < facing->count; i++) {
        COPY(nodes + (long)count * (1 + i), facing->items[i].nodes, count);
        add_overlap(&moments, &facing->items[i], count * (1 + i));
    }
    bond_add_squares(bond, nodes, &moments.rows, &moments.rates);
    free(nodes);
    free(moments.rows.values);
    free(moments.rates.values);
}

void mortar_add_across(Bond *bond, Slit slit, const Trace *first, const Trace *second)
{
    SpanList facing = {0};
    for (int i = 0; i < first->spans.count; i++) {
        Span span = first->spans.items[i];
        span.from += first->shift;
        span.to += first->shift;
        trace_find(second, (Interval){span.from, span.to}, &facing);
        join_span(bond, slit, first, &span, &facing);
    }
    free(facing.items);
}
