/* Chains a layout's edges into the loops that bound its faces. */
#include "mesh/layout.h"

static Side side_numbered(int number)
{
    return (Side){number / 2, number % 2 == 1};
}

static int side_part(const Layout *layout, Side side)
{
    const LayoutEdge *edge = &layout->edges.items[side.edge];
    return side.reversed ? edge->right : edge->left;
}

static int side_start(const Layout *layout, Side side)
{
    const LayoutEdge *edge = &layout->edges.items[side.edge];
    return side.reversed ? edge->to : edge->from;
}

/* A short chord, not the tangent, so that curves which set off together are told apart. */
static Vec2 departure(const Layout *layout, Side side)
{
    Curve curve = layout_side_curve(layout, side);
    return curve_tangent(&curve, lesser(0.5, 1e-5 * layout->drawing->extent / curve_length(&curve)));
}

/* The side that follows `side` round its face: the first one clockwise from the way back. */
static int next_side(const Layout *layout, Side side)
{
    Side back = {side.edge, !side.reversed};
    int best = -1;
    double best_angle = INFINITY;
    for (int number = 0; number < 2 * layout->edges.count; number++) {
        Side candidate = side_numbered(number);
        if (side_start(layout, candidate) != side_start(layout, back) ||
            side_part(layout, candidate) != side_part(layout, side)) {
            continue;
        }
        double angle = vec2_angle(departure(layout, candidate), departure(layout, back));
        angle += angle <= 0 ? 2 * PI : 0;
        if (angle < best_angle) {
            best_angle = angle;
            best = number;
        }
    }
    return best;
}

static Loop trace_loop(const Layout *layout, int first, bool *used)
{
    Loop loop = {.part = side_part(layout, side_numbered(first))};
    Vec2 origin = layout->vertices.items[side_start(layout, side_numbered(first))];
    for (int number = first; number >= 0 && !used[number];
         number = next_side(layout, side_numbered(number))) {
        used[number] = true;
        PUSH(loop.sides, side_numbered(number));
        Curve curve = layout_side_curve(layout, side_numbered(number));
        loop.area += vec2_cross(vec2_sub(curve.start, origin), vec2_sub(curve.end, origin)) / 2;
        loop.area += square(curve.radius) * (curve.sweep - sin(curve.sweep)) / 2;
    }
    return loop;
}

static bool loop_contains(const Layout *layout, const Loop *loop, Vec2 point)
{
    bool inside = false;
    for (int i = 0; i < loop->sides.count; i++) {
        inside ^= curve_crosses_ray(&layout->edges.items[loop->sides.items[i].edge].curve, point);
    }
    return inside;
}

/* The smallest outer loop of the same part that holds the hole. */
static int enclosing_loop(const Layout *layout, const Loop *hole)
{
    Vec2 point = curve_point(&layout->edges.items[hole->sides.items[0].edge].curve, 0.5);
    int best = -1;
    for (int i = 0; i < layout->loops.count; i++) {
        const Loop *loop = &layout->loops.items[i];
        bool smaller = best < 0 || loop->area < layout->loops.items[best].area;
        if (loop->area > 0 && loop->part == hole->part && smaller && loop_contains(layout, loop, point)) {
            best = i;
        }
    }
    return best;
}

void layout_trace_loops(Layout *layout)
{
    bool *used = NEW(bool, 2 * layout->edges.count);
    for (int number = 0; number < 2 * layout->edges.count; number++) {
        if (!used[number] && side_part(layout, side_numbered(number)) != PART_OUTSIDE) {
            Loop loop = trace_loop(layout, number, used);
            PUSH(layout->loops, loop);
        }
    }
    free(used);
    for (int i = 0; i < layout->loops.count; i++) {
        Loop *loop = &layout->loops.items[i];
        loop->outer = loop->area > 0 ? i : enclosing_loop(layout, loop);
    }
}
