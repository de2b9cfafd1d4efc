#include "geometry/joint.h"

Vec2 joint_move(const Joint *joint, double travel, Vec2 point)
{
    if (!joint->pivots || travel == 0) {
        return vec2_step(point, travel, joint->direction);
    }
    return vec2_add(joint->centre, vec2_rotate(vec2_sub(point, joint->centre), travel));
}

Curve joint_move_curve(const Joint *joint, double travel, const Curve *curve)
{
    return (Curve){joint_move(joint, travel, curve->start), joint_move(joint, travel, curve->end),
                   curve->sweep, joint_move(joint, travel, curve->centre), curve->radius};
}

Curve joint_track(const Joint *joint, Interval range, Vec2 point)
{
    Vec2 start = joint_move(joint, range.low, point);
    if (joint->pivots) {
        return curve_around(joint->centre, start, clamp(range.high - range.low, -2 * PI, 2 * PI));
    }
    return curve_between(start, joint_move(joint, range.high, point), 0);
}

Vec2 joint_velocity(const Joint *joint, Vec2 point)
{
    return joint->pivots ? vec2_left(vec2_sub(point, joint->centre)) : joint->direction;
}

double joint_across(const Joint *joint, Vec2 point)
{
    Vec2 other_axis = {joint->direction.y, joint->direction.x};
    return joint->pivots ? vec2_distance(joint->centre, point) : vec2_dot(other_axis, point);
}

Vec2 joint_point(const Joint *joint, double along, double across)
{
    Vec2 other_axis = {joint->direction.y, joint->direction.x};
    Vec2 start = joint->pivots ? vec2_add(joint->centre, (Vec2){across, 0}) : vec2_scale(other_axis, across);
    return joint_move(joint, along, start);
}

bool joint_slides_along(const Joint *joint, const Curve *curve)
{
    return !joint->pivots && curve->sweep == 0 &&
           fabs(vec2_cross(joint->direction, curve_tangent(curve, 0))) < 1e-9;
}
