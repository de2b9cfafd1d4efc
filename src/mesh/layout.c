#include "mesh/layout.h"

enum { BODY_NONE = -3 };

static Status claim_vertex(Layout *layout, int vertex, int part, int *claimant, Error *error)
{
    const Drawing *drawing = layout->drawing;
    int body = drawing_body_of(drawing, part);
    if (layout->vertex_body[vertex] != BODY_NONE && layout->vertex_body[vertex] != body) {
        Vec2 at = layout->vertices.items[vertex];
        return FAIL(error,
                    "regions \"%s\" and \"%s\" touch near (%.4g, %.4g) but do not move together; "
                    "leave a gap of air between them",
                    drawing->parts[claimant[vertex]].name, drawing->parts[part].name, at.x, at.y);
    }
    layout->vertex_body[vertex] = body;
    claimant[vertex] = part;
    return STATUS_OK;
}

static Status assign_vertex_bodies(Layout *layout, Error *error)
{
    layout->vertex_body = ints_filled(layout->vertices.count, BODY_NONE);
    int *claimant = NEW(int, layout->vertices.count);
    Status status = STATUS_OK;
    for (int i = 0; i < 4 * layout->edges.count && status == STATUS_OK; i++) {
        const LayoutEdge *edge = &layout->edges.items[i / 4];
        int part = i & 1 ? edge->left : edge->right;
        if (part >= 0) {
            status = claim_vertex(layout, i & 2 ? edge->from : edge->to, part, claimant, error);
        }
    }
    for (int v = 0; v < layout->vertices.count; v++) {
        if (layout->vertex_body[v] == BODY_NONE) {
            layout->vertex_body[v] = drawing_lane_at(layout->drawing, layout->vertices.items[v]);
        }
    }
    free(claimant);
    return status;
}

static Status check_contact_with_border(const Layout *layout, const LayoutEdge *edge, int body, Error *error)
{
    if (body == BODY_FIXED || layout->drawing->bodies[body].zoned || !layout_edge_is_outer(edge)) {
        return STATUS_OK;
    }
    const DrawnBody *drawn = &layout->drawing->bodies[body];
    const LayoutEdge *twin = edge->twin >= 0 ? &layout->edges.items[edge->twin] : NULL;
    bool twin_follows = !twin || (layout->vertex_body[twin->to] == layout->vertex_body[edge->from] &&
                                  layout->vertex_body[twin->from] == layout->vertex_body[edge->to]);
    if (twin_follows && joint_slides_along(&drawn->joint, &edge->curve)) {
        return STATUS_OK;
    }
    Vec2 at = curve_point(&edge->curve, 0.5);
    return FAIL(error,
                "motion \"%s\" touches the edge of the model near (%.4g, %.4g), and cannot slide along it",
                drawn->name, at.x, at.y);
}

static Status assign_edge_bodies(Layout *layout, Error *error)
{
    for (int e = 0; e < layout->edges.count; e++) {
        LayoutEdge *edge = &layout->edges.items[e];
        int first = layout->vertex_body[edge->from];
        int second = layout->vertex_body[edge->to];
        edge->body = first == second ? first : BODY_STRETCHED;
        TRY(check_contact_with_border(layout, edge, first, error));
        TRY(check_contact_with_border(layout, edge, second, error));
    }
    return STATUS_OK;
}

Status layout_create(const Drawing *drawing, Layout *layout, Error *error)
{
    *layout = (Layout){.drawing = drawing};
    TRY(layout_arrange_edges(layout, error));
    TRY(layout_find_faces(layout, error));
    TRY(layout_assign_borders(layout, error));
    layout_trace_loops(layout);
    TRY(assign_vertex_bodies(layout, error));
    TRY(assign_edge_bodies(layout, error));
    return layout_check_lanes(layout, error);
}

void layout_free(Layout *layout)
{
    for (int i = 0; i < layout->loops.count; i++) {
        free(layout->loops.items[i].sides.items);
    }
    free(layout->loops.items);
    free(layout->edges.items);
    free(layout->vertex_body);
    free(layout->vertices.items);
    *layout = (Layout){0};
}

Curve layout_side_curve(const Layout *layout, Side side)
{
    const Curve *curve = &layout->edges.items[side.edge].curve;
    return side.reversed ? curve_reversed(curve) : *curve;
}

int layout_edge_hollow(const Layout *layout, const LayoutEdge *edge)
{
    int sides[2] = {edge->left, edge->twin >= 0 ? layout->edges.items[edge->twin].left : edge->right};
    for (int i = 0; i < 2; i++) {
        if (sides[i] >= 0 && layout->drawing->parts[sides[i]].hollow) {
            return sides[i];
        }
    }
    return -1;
}
