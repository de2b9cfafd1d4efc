#include "mesh/drawing.h"

int drawing_lane_at(const Drawing *drawing, Vec2 point)
{
    int body = BODY_FIXED;
    for (const DrawnZone *zone = drawing->zones; zone < drawing->zones + drawing->zone_count; zone++) {
        if (joint_across(&zone->course.joint, point) < (zone->across.low + zone->across.high) / 2) {
            return zone->bodies[0];
        }
        body = zone->bodies[1];
    }
    return body;
}

const DrawnZone *drawing_slit_at(const Drawing *drawing, Vec2 point)
{
    for (const DrawnZone *zone = drawing->zones; zone < drawing->zones + drawing->zone_count; zone++) {
        double across = joint_across(&zone->course.joint, point);
        if (zone->sliding && across > zone->across.low && across < zone->across.high) {
            return zone;
        }
    }
    return NULL;
}

Vec2 drawn_zone_project(const DrawnZone *zone, int face, Vec2 point)
{
    return joint_point(&zone->course.joint, periodicity_along(&zone->course, point),
                       face == 0 ? zone->across.low : zone->across.high);
}

double drawing_lane_sense(const Drawing *drawing, int lane)
{
    const Joint *joint = &drawing->bodies[lane].joint;
    return joint->pivots ? 1 : vec2_dot(joint->direction, drawing->zones->course.joint.direction);
}

double drawing_lane_shift(const Drawing *drawing, int lane, const double *positions)
{
    return lane == BODY_FIXED ? 0 : positions[lane] * drawing_lane_sense(drawing, lane);
}

int drawing_lane_images(const Drawing *drawing, int lane, const double *positions, double *first)
{
    *first = 0;
    if (lane == BODY_FIXED || !drawing->zones->wraps) {
        return 1;
    }
    double periods = -drawing_lane_shift(drawing, lane, positions) / drawing->zones->course.period;
    *first = floor(periods + 1e-9);
    return periods - *first > 1e-9 ? 2 : 1;
}

double periodicity_along(const Periodicity *periodicity, Vec2 point)
{
    const Joint *joint = &periodicity->joint;
    if (!joint->pivots) {
        return vec2_dot(joint->direction, point);
    }
    double middle = periodicity->start + periodicity->period / 2;
    return middle + vec2_angle((Vec2){cos(middle), sin(middle)}, vec2_sub(point, joint->centre));
}
