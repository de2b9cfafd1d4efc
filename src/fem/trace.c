#include "fem/trace.h"

Trace trace_create(const Reference *reference, double period, double sign)
{
    int count = reference->order + 1;
    Trace trace = {.node_count = count, .period = period, .sign = sign};
    double vandermonde[(MOST_ORDER + 1) * (MOST_ORDER + 1)];
    double inverse[(MOST_ORDER + 1) * (MOST_ORDER + 1)] = {0};
    for (int i = 0; i < count; i++) {
        double x = 2 * reference->nodes[reference_side_node(reference, 0, i)].x - 1;
        for (int power = 0; power < count; power++) {
            vandermonde[i * count + power] = pow(x, power);
        }
        inverse[i * count + i] = 1;
    }
    dense_solve(count, vandermonde, count, inverse);
    for (int i = 0; i < count * count; i++) {
        trace.powers[i % count][i / count] = inverse[i];
    }
    return trace;
}

void trace_basis(const Trace *trace, double fraction, double *restrict values, double *restrict slopes)
{
    double x = 2 * fraction - 1;
    for (int i = 0; i < trace->node_count; i++) {
        double value = 0;
        double slope = 0;
        for (int power = trace->node_count - 1; power >= 0; power--) {
            slope = slope * x + value;
            value = value * x + trace->powers[power][i];
        }
        values[i] = value;
        slopes[i] = 2 * slope;
    }
}

/* The first span that ends beyond a place, or one past the last. */
static int first_beyond(const SpanList *spans, double place)
{
    int low = 0;
    for (int high = spans->count; low < high;) {
        int middle = (low + high) / 2;
        if (spans->items[middle].to > place) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

static void find_in_image(const Trace *trace, double image, Interval range, SpanList *found)
{
    double shift = trace->shift + image * trace->period;
    double sign = fmod(image, 2) != 0 ? trace->sign : 1;
    for (int i = first_beyond(&trace->spans, range.low - shift);
         i < trace->spans.count && trace->spans.items[i].from + shift < range.high; i++) {
        Span span = trace->spans.items[i];
        span.from += shift;
        span.to += shift;
        for (int node = 0; node < trace->node_count; node++) {
            span.nodes[node].factor *= sign;
        }
        PUSH(*found, span);
    }
}

void trace_find(const Trace *trace, Interval range, SpanList *found)
{
    found->count = 0;
    double start = trace->spans.items[0].from + trace->shift;
    double first = trace->period > 0 ? floor((range.low - start) / trace->period) : 0;
    double last = trace->period > 0 ? floor((range.high - start) / trace->period) : 0;
    for (int i = 0; i <= (int)(last - first); i++) {
        find_in_image(trace, first + i, range, found);
    }
}

void trace_sample(const Trace *trace, const double *slots, Interval range, int count, double *samples)
{
    SpanList spans = {0};
    trace_find(trace, range, &spans);
    if (spans.count == 0) {
        trace_find(trace, (Interval){-INFINITY, INFINITY}, &spans);
    }
    const Span *span = spans.items;
    for (int i = 0; i < count && span; i++) {
        double place = range.low + (range.high - range.low) * i / (count - 1);
        while (place > span->to && span < spans.items + spans.count - 1) {
            span++;
        }
        double values[MOST_ORDER + 1];
        double unused[MOST_ORDER + 1];
        trace_basis(trace, clamp((place - span->from) / (span->to - span->from), 0, 1), values, unused);
        samples[i] = 0;
        for (int node = 0; node < trace->node_count; node++) {
            samples[i] += values[node] * span->nodes[node].factor * slots[span->nodes[node].slot];
        }
    }
    free(spans.items);
}
