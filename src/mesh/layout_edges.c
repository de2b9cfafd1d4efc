/* Finds a layout's edges: every outline is cut where it meets another, each piece learns what lies
 * on its two sides, and pieces that separate nothing are dropped. */
#include "mesh/gmsh.h"
#include "mesh/layout.h"

static Status part_at(const Drawing *drawing, Vec2 point, Vec2 shown, int *part, Error *error)
{
    bool inside = shape_contains(&drawing->domain, point);
    *part = inside ? PART_AIR : PART_OUTSIDE;
    for (int p = 0; p < drawing->part_count; p++) {
        if (!shape_contains(&drawing->parts[p].shape, point)) {
            continue;
        }
        const char *name = drawing->parts[p].name;
        if (*part >= 0) {
            return FAIL(
                error,
                "regions \"%s\" and \"%s\" overlap near (%.4g, %.4g); subtract one shape from the other",
                drawing->parts[*part].name, name, shown.x, shown.y);
        }
        if (!inside) {
            return FAIL(error, "region \"%s\" reaches outside the air near (%.4g, %.4g)", name, shown.x,
                        shown.y);
        }
        *part = p;
    }
    return STATUS_OK;
}

/* Round-off in the intersections must not move a point that the user drew, least of all off the
 * axis. */
static Vec2 snapped(const CurveList *drawn, Vec2 point, double tolerance)
{
    Vec2 result = point;
    for (int i = 0; i < drawn->count; i++) {
        Vec2 corner = drawn->items[i].start;
        if (fabs(corner.x - point.x) < 1e-3 * tolerance) {
            result.x = corner.x;
        }
        if (fabs(corner.y - point.y) < 1e-3 * tolerance) {
            result.y = corner.y;
        }
    }
    return result;
}

static int vertex_at(Layout *layout, const CurveList *drawn, Vec2 point)
{
    double tolerance = drawing_tolerance(layout->drawing);
    for (int v = layout->vertices.count - 1; v >= 0; v--) {
        if (vec2_distance(layout->vertices.items[v], point) < 3 * tolerance) {
            return v;
        }
    }
    return PUSH(layout->vertices, snapped(drawn, point, tolerance));
}

static void reverse_edge(LayoutEdge *edge)
{
    LayoutEdge old = *edge;
    edge->curve = curve_reversed(&old.curve);
    edge->from = old.to;
    edge->to = old.from;
    edge->left = old.right;
    edge->right = old.left;
}

static Status add_piece(Layout *layout, const CurveList *drawn, const Curve *piece, Error *error)
{
    const double probe = 0.4618; /* off the middle, where symmetric figures touch */
    Vec2 middle = curve_point(piece, probe);
    Vec2 offset = vec2_scale(vec2_left(curve_tangent(piece, probe)), 2 * drawing_tolerance(layout->drawing));
    Vec2 shown = snapped(drawn, curve_point(piece, 0.5), drawing_tolerance(layout->drawing));
    LayoutEdge edge = {.border = -1, .face = -1, .twin = -1, .periodicity = -1};
    TRY(part_at(layout->drawing, vec2_add(middle, offset), shown, &edge.left, error));
    TRY(part_at(layout->drawing, vec2_sub(middle, offset), shown, &edge.right, error));
    if (edge.left == edge.right) {
        return STATUS_OK;
    }
    edge.from = vertex_at(layout, drawn, piece->start);
    edge.to = vertex_at(layout, drawn, piece->end);
    edge.curve =
        curve_between(layout->vertices.items[edge.from], layout->vertices.items[edge.to], piece->sweep);
    if (edge.left < edge.right) { /* so that the pieces of one interface all run the same way */
        reverse_edge(&edge);
    }
    if (edge.from != edge.to) {
        PUSH(layout->edges, edge);
    }
    return STATUS_OK;
}

/* Lengthens `first` by `second` if together they are one segment, or one arc of up to half a turn. */
static bool join(LayoutEdge *first, const LayoutEdge *second, double tolerance)
{
    double sweep = first->curve.sweep + second->curve.sweep;
    if (fabs(sweep) > 1.001 * PI || first->from == second->to) {
        return false;
    }
    Curve whole = curve_between(first->curve.start, second->curve.end, sweep);
    Vec2 checks[3] = {first->curve.end, curve_point(&first->curve, 0.5), curve_point(&second->curve, 0.5)};
    for (int i = 0; i < 3; i++) {
        if (curve_distance(&whole, checks[i]) > tolerance) {
            return false;
        }
    }
    first->curve = whole;
    first->to = second->to;
    return true;
}

/* Joins edges across vertices that only the dropped pieces needed. A joined edge gets `from` -1. */
static void join_edges(Layout *layout)
{
    LayoutEdge *edges = layout->edges.items;
    int *valence = NEW(int, layout->vertices.count);
    int *leaving = ints_filled(layout->vertices.count, -1);
    for (int e = 0; e < layout->edges.count; e++) {
        valence[edges[e].from]++;
        valence[edges[e].to]++;
        leaving[edges[e].from] = e;
    }
    for (int e = 0; e < layout->edges.count; e++) {
        while (edges[e].from >= 0 && valence[edges[e].to] == 2 && leaving[edges[e].to] >= 0) {
            LayoutEdge *next = &edges[leaving[edges[e].to]];
            if (!join(&edges[e], next, drawing_tolerance(layout->drawing))) {
                break;
            }
            next->from = -1;
        }
    }
    free(valence);
    free(leaving);
}

static void drop_unused(Layout *layout)
{
    PointList old = layout->vertices;
    int *renumbered = ints_filled(old.count, -1);
    layout->vertices = (PointList){0};
    int kept = 0;
    for (int e = 0; e < layout->edges.count; e++) {
        LayoutEdge edge = layout->edges.items[e];
        if (edge.from < 0) {
            continue;
        }
        int *ends[2] = {&edge.from, &edge.to};
        for (int i = 0; i < 2; i++) {
            if (renumbered[*ends[i]] < 0) {
                renumbered[*ends[i]] = PUSH(layout->vertices, old.items[*ends[i]]);
            }
            *ends[i] = renumbered[*ends[i]];
        }
        layout->edges.items[kept++] = edge;
    }
    layout->edges.count = kept;
    free(renumbered);
    free(old.items);
}

Status layout_arrange_edges(Layout *layout, Error *error)
{
    const Drawing *drawing = layout->drawing;
    CurveList drawn = {0};
    CurveList pieces = {0};
    for (int p = 0; p < drawing->part_count; p++) {
        shape_collect_curves(&drawing->parts[p].shape, &drawn);
    }
    shape_collect_curves(&drawing->domain, &drawn);
    Status status = gmsh_split_curves(&drawn, drawing_tolerance(drawing), &pieces, error);
    for (int i = 0; i < pieces.count && status == STATUS_OK; i++) {
        status = add_piece(layout, &drawn, &pieces.items[i], error);
    }
    free(drawn.items);
    free(pieces.items);
    if (status == STATUS_OK) {
        join_edges(layout);
        drop_unused(layout);
    }
    return status;
}
