#include "geometry/shape.h"

static bool outline_contains(const Shape *outline, Vec2 point)
{
    bool inside = false;
    for (int i = 0; i < outline->count; i++) {
        inside ^= curve_crosses_ray(&outline->curves[i], point);
    }
    return inside;
}

bool shape_contains(const Shape *shape, Vec2 point)
{
    if (shape->kind == SHAPE_OUTLINE) {
        return outline_contains(shape, point);
    }
    for (int i = 0; i < shape->count; i++) {
        bool inside = shape_contains(&shape->operands[i], point);
        if (shape->kind == SHAPE_UNION) {
            if (inside) {
                return true;
            }
        } else if (inside != (shape->kind == SHAPE_INTERSECTION || i == 0)) {
            return false;
        }
    }
    return shape->kind != SHAPE_UNION;
}

void shape_collect_curves(const Shape *shape, CurveList *curves)
{
    for (int i = 0; i < shape->count; i++) {
        if (shape->kind == SHAPE_OUTLINE) {
            PUSH(*curves, shape->curves[i]);
        } else {
            shape_collect_curves(&shape->operands[i], curves);
        }
    }
}

bool outline_crosses_itself(const Curve *curves, int count, Vec2 *where)
{
    const double trim = 1e-2; /* keeps neighbours from meeting at the corner that they share */
    Box *boxes = NEW(Box, count);
    Box whole = box_empty();
    for (int i = 0; i < count; i++) {
        boxes[i] = curve_bounds(&curves[i]);
        box_merge(&whole, boxes[i]);
    }
    double tolerance = 1e-11 * box_diagonal(whole);
    bool crosses = false;
    for (int i = 0; i < count && !crosses; i++) {
        for (int j = i + 1; j < count && !crosses; j++) {
            if (box_separation(boxes[i], boxes[j]) > tolerance) {
                continue;
            }
            bool neighbours = j == i + 1 || (i == 0 && j == count - 1);
            Curve a = neighbours ? curve_piece(&curves[i], trim, 1 - trim) : curves[i];
            Curve b = neighbours ? curve_piece(&curves[j], trim, 1 - trim) : curves[j];
            crosses = curve_separation(&a, &b, where) <= tolerance;
        }
    }
    free(boxes);
    return crosses;
}
