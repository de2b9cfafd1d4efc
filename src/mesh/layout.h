/* A drawing resolved into vertices, edges and faces that do not overlap, with bodies as drawn. */
#ifndef ARMATURE_MESH_LAYOUT_H
#define ARMATURE_MESH_LAYOUT_H

#include "base/error.h"
#include "mesh/drawing.h"

/* An outer edge of the air that joins two bodies, and so changes length as they move. */
enum { BODY_STRETCHED = -2 };

typedef struct {
    Curve curve;
    int from, to;
    int left, right; /* parts; only `right` can be PART_OUTSIDE */
    int body;
    int border;      /* -1 for none */
    int face;        /* 2 z on the low face of zone z, and 2 z + 1 on its high one; else -1 */
    int twin;        /* the edge that a periodicity pairs it with, or -1; it runs the other way */
    int periodicity; /* which carries this edge onto its twin; -1 if it is the image */
} LayoutEdge;

/* An edge as a face's loop follows it, with the face on its left. */
typedef struct {
    int edge;
    bool reversed;
} Side;

typedef struct {
    LIST(Side) sides;
    double area; /* negative for a hole */
    int part;
    int outer; /* the loop round the same face, which may be this one */
} Loop;

typedef struct {
    const Drawing *drawing;
    PointList vertices;
    int *vertex_body;
    LIST(LayoutEdge) edges;
    LIST(Loop) loops;
} Layout;

/* Borrows the drawing. The caller frees the layout, even on failure. */
Status layout_create(const Drawing *drawing, Layout *layout, Error *error);
void layout_free(Layout *layout);

Curve layout_side_curve(const Layout *layout, Side side);

static inline bool layout_edge_is_outer(const LayoutEdge *edge)
{
    return edge->right == PART_OUTSIDE;
}

/* Whether the device goes on beyond this outer edge. */
static inline bool layout_edge_is_seam(const Layout *layout, const LayoutEdge *edge)
{
    return edge->twin >= 0 || (edge->border >= 0 && layout->drawing->borders[edge->border].seam);
}

/* A hollow part on either side of an edge, or across the period from it; else -1. */
int layout_edge_hollow(const Layout *layout, const LayoutEdge *edge);

/* Whether an outer edge stays what it is as its lane moves. */
bool layout_edge_keeps_its_place(const Layout *layout, const LayoutEdge *edge);

/* Whether a lane drags along some edge of the air that is near enough to matter. */
bool layout_carries_wall(const Layout *layout, int lane);

/* The steps of layout_create, in order. */
Status layout_arrange_edges(Layout *layout, Error *error);
Status layout_find_faces(Layout *layout, Error *error);
Status layout_assign_borders(Layout *layout, Error *error);
void layout_trace_loops(Layout *layout);
Status layout_check_lanes(const Layout *layout, Error *error);

#endif
