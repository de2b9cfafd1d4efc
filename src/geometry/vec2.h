/* Points, vectors, boxes and rigid placements in the plane. */
#ifndef ARMATURE_GEOMETRY_VEC2_H
#define ARMATURE_GEOMETRY_VEC2_H

#include "base/memory.h"
#include "base/numbers.h"

#include <math.h>
#include <stdbool.h>

typedef struct {
    double x, y;
} Vec2;

typedef LIST(Vec2) PointList;

static inline Vec2 vec2_add(Vec2 a, Vec2 b)
{
    return (Vec2){a.x + b.x, a.y + b.y};
}

static inline Vec2 vec2_sub(Vec2 a, Vec2 b)
{
    return (Vec2){a.x - b.x, a.y - b.y};
}

static inline Vec2 vec2_scale(Vec2 a, double factor)
{
    return (Vec2){factor * a.x, factor * a.y};
}

/* a + factor b */
static inline Vec2 vec2_step(Vec2 a, double factor, Vec2 b)
{
    return (Vec2){a.x + factor * b.x, a.y + factor * b.y};
}

static inline Vec2 vec2_between(Vec2 a, Vec2 b, double fraction)
{
    return vec2_step(a, fraction, vec2_sub(b, a));
}

/* A quarter turn anticlockwise. */
static inline Vec2 vec2_left(Vec2 a)
{
    return (Vec2){-a.y, a.x};
}

static inline double vec2_dot(Vec2 a, Vec2 b)
{
    return a.x * b.x + a.y * b.y;
}

static inline double vec2_cross(Vec2 a, Vec2 b)
{
    return a.x * b.y - a.y * b.x;
}

static inline double vec2_norm(Vec2 a)
{
    return sqrt(vec2_dot(a, a));
}

static inline double vec2_distance(Vec2 a, Vec2 b)
{
    return vec2_norm(vec2_sub(a, b));
}

/* The zero vector stays zero. */
static inline Vec2 vec2_unit(Vec2 a)
{
    double norm = vec2_norm(a);
    return norm > 0 ? vec2_scale(a, 1 / norm) : a;
}

static inline Vec2 vec2_rotate(Vec2 a, double angle)
{
    return angle == 0 ? a : vec2_step(vec2_scale(a, cos(angle)), sin(angle), vec2_left(a));
}

/* The angle from a to b, in (-pi, pi]. */
static inline double vec2_angle(Vec2 a, Vec2 b)
{
    return atan2(vec2_cross(a, b), vec2_dot(a, b));
}

typedef struct {
    Vec2 low, high;
} Box;

static inline Box box_empty(void)
{
    return (Box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
}

static inline void box_include(Box *box, Vec2 point)
{
    box->low = (Vec2){lesser(box->low.x, point.x), lesser(box->low.y, point.y)};
    box->high = (Vec2){greater(box->high.x, point.x), greater(box->high.y, point.y)};
}

static inline void box_merge(Box *box, Box other)
{
    box_include(box, other.low);
    box_include(box, other.high);
}

static inline double box_separation(Box a, Box b)
{
    double dx = greater(0, greater(a.low.x - b.high.x, b.low.x - a.high.x));
    double dy = greater(0, greater(a.low.y - b.high.y, b.low.y - a.high.y));
    return vec2_norm((Vec2){dx, dy});
}

static inline double box_distance(Box box, Vec2 point)
{
    return box_separation(box, (Box){point, point});
}

static inline double box_diagonal(Box box)
{
    return vec2_distance(box.low, box.high);
}

#endif
