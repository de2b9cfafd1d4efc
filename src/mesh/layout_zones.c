/* Finds the faces of a layout's zones, and makes sure that what lies between them can move. */
#include "mesh/layout.h"

/* An edge this many sizes of the device away stands for open space. */
static const double FAR = 30;

static bool runs_along(const DrawnZone *zone, const Curve *curve, double across, double tolerance)
{
    bool holds = true;
    for (int i = 0; i <= 2; i++) {
        double miss = joint_across(&zone->course.joint, curve_point(curve, i / 2.0)) - across;
        holds = holds && fabs(miss) < tolerance;
    }
    return holds;
}

/* Marks the edges of one face. Returns whether they make one whole stretch. */
static bool find_face(Layout *layout, int face)
{
    const DrawnZone *zone = &layout->drawing->zones[face / 2];
    const Periodicity *course = &zone->course;
    double across = face % 2 == 0 ? zone->across.low : zone->across.high;
    double length = 0;
    Interval range = {INFINITY, -INFINITY};
    for (LayoutEdge *edge = layout->edges.items; edge < layout->edges.items + layout->edges.count; edge++) {
        if (!layout_edge_is_outer(edge) ||
            !runs_along(zone, &edge->curve, across, 10 * drawing_tolerance(layout->drawing))) {
            continue;
        }
        edge->face = face;
        double own = course->joint.pivots ? fabs(edge->curve.sweep) : curve_length(&edge->curve);
        double middle = periodicity_along(course, curve_point(&edge->curve, 0.5));
        range = (Interval){lesser(range.low, middle - own / 2), greater(range.high, middle + own / 2)};
        length += own;
    }
    double wanted = course->period > 0 ? course->period : range.high - range.low;
    return length > 0 && fabs(length - wanted) < 1e-6 * wanted;
}

Status layout_find_faces(Layout *layout, Error *error)
{
    for (int face = 0; face < 2 * layout->drawing->zone_count; face++) {
        if (!find_face(layout, face)) {
            const DrawnZone *zone = &layout->drawing->zones[face / 2];
            return FAIL(error, "%s must run unbroken through the air, %s", zone->name,
                        zone->course.period > 0 ? "for a whole turn or period" : "from one end to the other");
        }
    }
    return STATUS_OK;
}

bool layout_edge_keeps_its_place(const Layout *layout, const LayoutEdge *edge)
{
    const DrawnZone *zone = layout->drawing->zones;
    double across = joint_across(&zone->course.joint, edge->curve.start);
    return edge->twin >= 0 || runs_along(zone, &edge->curve, across, 10 * drawing_tolerance(layout->drawing));
}

bool layout_carries_wall(const Layout *layout, int lane)
{
    const Drawing *drawing = layout->drawing;
    const LayoutEdge *edges = layout->edges.items;
    Vec2 device = {0};
    for (int e = 0; e < layout->edges.count; e++) {
        device = edges[e].left >= 0 ? edges[e].curve.start : device;
    }
    for (const LayoutEdge *edge = edges; edge < edges + layout->edges.count; edge++) {
        if (edge->body == lane && layout_edge_is_outer(edge) && !layout_edge_keeps_its_place(layout, edge) &&
            curve_distance(&edge->curve, device) < FAR * drawing->extent) {
            return true;
        }
    }
    return false;
}

Status layout_check_lanes(const Layout *layout, Error *error)
{
    const Drawing *drawing = layout->drawing;
    for (int e = 0; e < layout->edges.count; e++) {
        const LayoutEdge *edge = &layout->edges.items[e];
        int lane = drawing_lane_of(drawing, edge->body);
        if (lane != BODY_FIXED && edge->twin >= 0 && layout->edges.items[edge->twin].body != lane) {
            return FAIL(error,
                        "a periodic boundary joins the two sides of the zone of motion \"%s\"; give it a "
                        "zone on each side",
                        drawing->bodies[lane].name);
        }
    }
    for (int body = 0; body < drawing->body_count; body++) {
        const DrawnBody *drawn = &drawing->bodies[body];
        if (drawn->zoned && drawn->joint.pivots && layout_carries_wall(layout, body)) {
            return FAIL(
                error, "the edge of the air turns with motion \"%s\", so it must be a circle about the pivot",
                drawn->name);
        }
    }
    return STATUS_OK;
}
