/* A rigid movement with one degree of freedom: a length along a direction, or an angle about a
 * centre. */
#ifndef ARMATURE_GEOMETRY_JOINT_H
#define ARMATURE_GEOMETRY_JOINT_H

#include "geometry/curve.h"

typedef struct {
    bool pivots;
    Vec2 direction; /* a unit vector, where it translates */
    Vec2 centre;    /* where it pivots */
} Joint;

Vec2 joint_move(const Joint *joint, double travel, Vec2 point);
Curve joint_move_curve(const Joint *joint, double travel, const Curve *curve);

/* The track of `point` as the travel runs through `range`. */
Curve joint_track(const Joint *joint, Interval range, Vec2 point);

/* How far `point` moves for each unit of travel. */
Vec2 joint_velocity(const Joint *joint, Vec2 point);

/* The coordinate that the movement leaves alone: the radius, or y or x for a translation along +x or +y. */
double joint_across(const Joint *joint, Vec2 point);

/* The point with those coordinates; `along` is an angle from +x where the joint pivots. */
Vec2 joint_point(const Joint *joint, double along, double across);

/* Whether the movement carries a curve along itself. */
bool joint_slides_along(const Joint *joint, const Curve *curve);

#endif
