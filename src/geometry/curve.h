/* Straight segments and circular arcs, the only curves of a 2D model. */
#ifndef ARMATURE_GEOMETRY_CURVE_H
#define ARMATURE_GEOMETRY_CURVE_H

#include "geometry/vec2.h"

typedef struct {
    Vec2 start, end;
    double sweep; /* the arc's angle, positive anticlockwise; 0 for a segment */
    Vec2 centre;  /* of an arc */
    double radius;
} Curve;

typedef LIST(Curve) CurveList;

Curve curve_between(Vec2 start, Vec2 end, double sweep);
Curve curve_around(Vec2 centre, Vec2 start, double sweep);

/* The curve that passes `middle` half way. */
Curve curve_through(Vec2 start, Vec2 middle, Vec2 end);

Curve curve_reversed(const Curve *curve);

/* The parameter t runs from 0 to 1 in proportion to length. */
Curve curve_piece(const Curve *curve, double t0, double t1);
Vec2 curve_point(const Curve *curve, double t);
Vec2 curve_tangent(const Curve *curve, double t);
double curve_nearest(const Curve *curve, Vec2 point);

double curve_length(const Curve *curve);
Box curve_bounds(const Curve *curve);
double curve_distance(const Curve *curve, Vec2 point);

/* The least distance between two curves. `where` may be NULL. */
double curve_separation(const Curve *a, const Curve *b, Vec2 *where);

/* Whether the ray from `point` along +x crosses the curve an odd number of times. */
bool curve_crosses_ray(const Curve *curve, Vec2 point);

#endif
