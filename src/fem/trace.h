/* A finite-element function along one face of a zone. */
#ifndef ARMATURE_FEM_TRACE_H
#define ARMATURE_FEM_TRACE_H

#include "fem/reference.h"

/* A node's value is `factor` times that in its slot of a vector. */
typedef struct {
    int slot;
    double factor;
} TraceNode;

/* One element's side, with its nodes in rising order. */
typedef struct {
    double from, to;
    TraceNode nodes[MOST_ORDER + 1];
} Span;

typedef LIST(Span) SpanList;

typedef struct {
    int node_count;
    double powers[MOST_ORDER + 1][MOST_ORDER + 1]; /* of 2x - 1, in each basis function */
    SpanList spans;                                /* rising, end to end */
    double period, sign; /* by which it repeats; a period of 0 where it ends instead */
    double shift;        /* how far it has moved from where its spans are */
} Trace;

/* With no spans yet. The caller frees those that it adds. */
Trace trace_create(const Reference *reference, double period, double sign);

/* Every basis function of a span at a fraction of it, and its derivative by that fraction. */
void trace_basis(const Trace *trace, double fraction, double *values, double *slopes);

/* Replaces the list by the spans and their images that overlap a range, as they now lie. */
void trace_find(const Trace *trace, Interval range, SpanList *found);

/* At `count` even steps from one end of a range to the other. Beyond its ends a trace stays level. */
void trace_sample(const Trace *trace, const double *slots, Interval range, int count, double *samples);

#endif
