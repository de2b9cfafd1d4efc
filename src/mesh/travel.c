#include "mesh/travel.h"

Vec2 travel_place(const Drawing *drawing, int body, const double *positions, Vec2 point)
{
    return body < 0 ? point : joint_move(&drawing->bodies[body].joint, positions[body], point);
}

Curve travel_place_edge(const Layout *layout, const LayoutEdge *edge, const double *positions)
{
    Vec2 start = travel_place(layout->drawing, layout->vertex_body[edge->from], positions, edge->curve.start);
    Vec2 end = travel_place(layout->drawing, layout->vertex_body[edge->to], positions, edge->curve.end);
    return curve_between(start, end, edge->curve.sweep);
}

int travel_tracks(const Drawing *drawing, Vec2 point, int body, int observer, Curve *tracks)
{
    static const DrawnBody still = {0};
    const DrawnBody *mover = body >= 0 ? &drawing->bodies[body] : &still;
    const DrawnBody *watcher = observer >= 0 ? &drawing->bodies[observer] : &still;
    Interval backwards = {-watcher->travel.high, -watcher->travel.low};
    if (mover == watcher) {
        tracks[0] = curve_between(point, point, 0);
        return 1;
    }
    if (mover == &still) {
        tracks[0] = joint_track(&watcher->joint, backwards, point);
        return 1;
    }
    Curve own = joint_track(&mover->joint, mover->travel, point);
    if (watcher == &still) {
        tracks[0] = own;
        return 1;
    }
    /* Two bodies sweep an area, for which its four sides stand. */
    tracks[0] = joint_move_curve(&watcher->joint, backwards.low, &own);
    tracks[1] = joint_move_curve(&watcher->joint, backwards.high, &own);
    tracks[2] = joint_track(&watcher->joint, backwards, own.start);
    tracks[3] = joint_track(&watcher->joint, backwards, own.end);
    return MOST_TRACKS;
}

typedef struct {
    double gap;
    int part, other; /* `other` is negative for the edge of the model */
    Vec2 where;
} Approach;

static Approach closest_approach(const Layout *layout, const double *positions, int body)
{
    int count = layout->edges.count;
    const LayoutEdge *edges = layout->edges.items;
    Curve *curves = NEW(Curve, count);
    Box *boxes = NEW(Box, count);
    for (int e = 0; e < count; e++) {
        curves[e] = travel_place_edge(layout, &edges[e], positions);
        boxes[e] = curve_bounds(&curves[e]);
    }
    Approach closest = {.gap = INFINITY};
    for (int e = 0; e < count; e++) {
        for (int f = 0; f < count && edges[e].body == body && edges[e].left >= 0; f++) {
            if (edges[f].body == body || edges[f].body == BODY_STRETCHED ||
                box_separation(boxes[e], boxes[f]) >= closest.gap) {
                continue;
            }
            Approach approach = {.part = edges[e].left, .other = edges[f].left};
            approach.gap = curve_separation(&curves[e], &curves[f], &approach.where);
            closest = approach.gap < closest.gap ? approach : closest;
        }
    }
    free(curves);
    free(boxes);
    return closest;
}

/* A part can lie wholly within another, or beyond the air, with no edges meeting. */
static bool find_engulfed(const Layout *layout, const double *positions, Approach *found)
{
    const Drawing *drawing = layout->drawing;
    for (int e = 0; e < layout->edges.count; e++) {
        const LayoutEdge *edge = &layout->edges.items[e];
        if (layout_edge_is_outer(edge)) {
            continue;
        }
        Vec2 point = travel_place(drawing, edge->body, positions, curve_point(&edge->curve, 0.5));
        *found = (Approach){.part = edge->left, .other = PART_OUTSIDE, .where = point};
        if (edge->body >= 0 && !shape_contains(&drawing->domain, point)) {
            return true;
        }
        for (found->other = 0; found->other < drawing->part_count; found->other++) {
            const DrawnPart *other = &drawing->parts[found->other];
            Vec2 as_drawn = other->body < 0 ? point
                                            : joint_move(&drawing->bodies[other->body].joint,
                                                         -positions[other->body], point);
            if (other->body != edge->body && shape_contains(&other->shape, as_drawn)) {
                return true;
            }
        }
    }
    return false;
}

static Status report_collision(const Drawing *drawing, const Approach *approach, const double *positions,
                               Error *error)
{
    error_format(error, "region \"%s\" is driven into ", drawing->parts[approach->part].name);
    if (approach->other >= 0) {
        error_append(error, "region \"%s\"", drawing->parts[approach->other].name);
    } else {
        error_append(error, "the edge of the air");
    }
    error_append(error, " near (%.4g, %.4g)", approach->where.x, approach->where.y);
    for (int b = 0; b < drawing->body_count; b++) {
        error_append(error, ", with motion \"%s\" at %.6g", drawing->bodies[b].name, positions[b]);
    }
    error_append(error, "; positions and stops must leave a gap");
    return STATUS_FAILED;
}

Status travel_check(const Layout *layout, const double *positions, Error *error)
{
    const Drawing *drawing = layout->drawing;
    Approach approach;
    for (int body = 0; body < drawing->body_count; body++) {
        approach = closest_approach(layout, positions, body);
        if (approach.gap < travel_least_gap(drawing)) {
            return report_collision(drawing, &approach, positions, error);
        }
    }
    if (drawing->body_count > 0 && find_engulfed(layout, positions, &approach)) {
        return report_collision(drawing, &approach, positions, error);
    }
    return STATUS_OK;
}

static double fastest_point(const Layout *layout, int body)
{
    double fastest = 0;
    for (int e = 0; e < layout->edges.count; e++) {
        for (int i = 0; i <= 4 && layout->edges.items[e].body == body; i++) {
            Vec2 point = curve_point(&layout->edges.items[e].curve, i / 4.0);
            fastest =
                greater(fastest, vec2_norm(joint_velocity(&layout->drawing->bodies[body].joint, point)));
        }
    }
    return 1.1 * fastest;
}

double travel_reach(const Layout *layout, const double *positions, int body, double goal)
{
    const double least_stride = fabs(goal - positions[body]) / 2000;
    const double touching = travel_least_gap(layout->drawing);
    const double speed = fastest_point(layout, body);
    double *trial = CLONE(double, positions, layout->drawing->body_count);
    double reached = positions[body];
    double gap = closest_approach(layout, trial, body).gap;
    while (gap >= touching && reached != goal) {
        double stride = greater(gap / speed, least_stride);
        trial[body] = clamp(goal, reached - stride, reached + stride);
        gap = closest_approach(layout, trial, body).gap;
        reached = gap >= touching ? trial[body] : reached;
    }
    free(trial);
    return gap >= touching ? goal : reached - 0.02 * (reached - positions[body]);
}
