/* Names a layout's outer edges, and pairs those that a periodicity repeats. */
#include "mesh/layout.h"

static double matching_tolerance(const Layout *layout)
{
    return 10 * drawing_tolerance(layout->drawing);
}

/* Makes a vertex of `point` if it lies within an outer edge. */
static void split_outer_edge_at(Layout *layout, Vec2 point)
{
    double tolerance = matching_tolerance(layout);
    for (int e = 0; e < layout->edges.count; e++) {
        LayoutEdge edge = layout->edges.items[e];
        if (!layout_edge_is_outer(&edge) || curve_distance(&edge.curve, point) > tolerance ||
            vec2_distance(edge.curve.start, point) < tolerance ||
            vec2_distance(edge.curve.end, point) < tolerance) {
            continue;
        }
        double t = curve_nearest(&edge.curve, point);
        int vertex = PUSH(layout->vertices, curve_point(&edge.curve, t));
        layout->edges.items[e].curve = curve_piece(&edge.curve, 0, t);
        layout->edges.items[e].to = vertex;
        edge.curve = curve_piece(&edge.curve, t, 1);
        edge.from = vertex;
        PUSH(layout->edges, edge);
        return;
    }
}

static bool border_holds(const DrawnBorder *border, Vec2 point, double tolerance)
{
    for (int c = 0; c < border->curve_count; c++) {
        if (curve_distance(&border->curves[c], point) < tolerance) {
            return true;
        }
    }
    return border->curve_count == 0;
}

static Status assign_border(Layout *layout, int index, Error *error)
{
    const DrawnBorder *border = &layout->drawing->borders[index];
    int matches = 0;
    for (int e = 0; e < layout->edges.count; e++) {
        LayoutEdge *edge = &layout->edges.items[e];
        bool holds = layout_edge_is_outer(edge) && edge->twin < 0 && edge->face < 0;
        for (int i = 0; i <= 2 && holds; i++) {
            holds = border_holds(border, curve_point(&edge->curve, i / 2.0), matching_tolerance(layout));
        }
        if (holds) {
            edge->border = index;
            matches++;
        }
    }
    if (matches == 0 && !border->optional) {
        return FAIL(error, "%s lies on no free outer edge of the model", border->name);
    }
    return STATUS_OK;
}

static bool is_image(const Curve *moved, const Curve *candidate, double tolerance)
{
    return vec2_distance(moved->start, candidate->end) < tolerance &&
           vec2_distance(moved->end, candidate->start) < tolerance &&
           fabs(moved->sweep + candidate->sweep) < 1e-6;
}

static Status pair_edges(Layout *layout, int index, Error *error)
{
    const Periodicity *periodicity = &layout->drawing->periodicities[index];
    int pairs = 0;
    for (int e = 0; e < layout->edges.count; e++) {
        LayoutEdge *edge = &layout->edges.items[e];
        Curve moved = joint_move_curve(&periodicity->joint, periodicity->period, &edge->curve);
        for (int f = 0; f < layout->edges.count && layout_edge_is_outer(edge) && edge->twin < 0; f++) {
            LayoutEdge *image = &layout->edges.items[f];
            if (layout_edge_is_outer(image) &&
                is_image(&moved, &image->curve, 2 * matching_tolerance(layout))) {
                edge->twin = f;
                edge->periodicity = index;
                image->twin = e;
                pairs++;
            }
        }
    }
    return pairs > 0 ? STATUS_OK
                     : FAIL(error, "the periodic boundary finds no two outer edges a period apart");
}

Status layout_assign_borders(Layout *layout, Error *error)
{
    const Drawing *drawing = layout->drawing;
    for (const DrawnBorder *border = drawing->borders; border < drawing->borders + drawing->border_count;
         border++) {
        for (int c = 0; c < border->curve_count; c++) {
            split_outer_edge_at(layout, border->curves[c].start);
            split_outer_edge_at(layout, border->curves[c].end);
        }
    }
    for (int p = 0; p < drawing->periodicity_count; p++) {
        const Periodicity *periodicity = &drawing->periodicities[p];
        if (periodicity->joint.pivots) { /* the two sides of half a turn are one straight edge */
            split_outer_edge_at(layout, periodicity->joint.centre);
        }
        for (int v = layout->vertices.count - 1; v >= 0; v--) {
            Vec2 vertex = layout->vertices.items[v];
            split_outer_edge_at(layout, joint_move(&periodicity->joint, periodicity->period, vertex));
            split_outer_edge_at(layout, joint_move(&periodicity->joint, -periodicity->period, vertex));
        }
    }
    for (int p = 0; p < drawing->periodicity_count; p++) {
        TRY(pair_edges(layout, p, error));
    }
    for (int b = 0; b < drawing->border_count; b++) {
        TRY(assign_border(layout, b, error));
    }
    return STATUS_OK;
}
