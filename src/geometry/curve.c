#include "geometry/curve.h"

/* An arc flatter than this has a centre too distant to compute with. */
static const double LEAST_SWEEP = 1e-6;

Curve curve_between(Vec2 start, Vec2 end, double sweep)
{
    if (fabs(sweep) < LEAST_SWEEP) {
        return (Curve){.start = start, .end = end};
    }
    Vec2 across = vec2_left(vec2_sub(end, start));
    Vec2 centre = vec2_step(vec2_between(start, end, 0.5), 0.5 / tan(sweep / 2), across);
    return (Curve){start, end, sweep, centre, vec2_distance(start, centre)};
}

Curve curve_around(Vec2 centre, Vec2 start, double sweep)
{
    Vec2 arm = vec2_sub(start, centre);
    Vec2 end = vec2_add(centre, vec2_rotate(arm, sweep));
    if (fabs(sweep) < LEAST_SWEEP) {
        return (Curve){.start = start, .end = end};
    }
    return (Curve){start, end, sweep, centre, vec2_norm(arm)};
}

Curve curve_through(Vec2 start, Vec2 middle, Vec2 end)
{
    return curve_between(start, end, 2 * vec2_angle(vec2_sub(middle, start), vec2_sub(end, middle)));
}

Curve curve_reversed(const Curve *curve)
{
    return (Curve){curve->end, curve->start, -curve->sweep, curve->centre, curve->radius};
}

Curve curve_piece(const Curve *curve, double t0, double t1)
{
    return curve_between(curve_point(curve, t0), curve_point(curve, t1), (t1 - t0) * curve->sweep);
}

Vec2 curve_point(const Curve *curve, double t)
{
    if (t == 0 || t == 1) {
        return t == 0 ? curve->start : curve->end;
    }
    if (curve->sweep == 0) {
        return vec2_between(curve->start, curve->end, t);
    }
    Vec2 arm = vec2_sub(curve->start, curve->centre);
    return vec2_add(curve->centre, vec2_rotate(arm, t * curve->sweep));
}

Vec2 curve_tangent(const Curve *curve, double t)
{
    return vec2_rotate(vec2_unit(vec2_sub(curve->end, curve->start)), (t - 0.5) * curve->sweep);
}

double curve_nearest(const Curve *curve, Vec2 point)
{
    if (curve->sweep == 0) {
        Vec2 chord = vec2_sub(curve->end, curve->start);
        double length2 = vec2_dot(chord, chord);
        return length2 > 0 ? clamp(vec2_dot(vec2_sub(point, curve->start), chord) / length2, 0, 1) : 0;
    }
    double angle = vec2_angle(vec2_sub(curve->start, curve->centre), vec2_sub(point, curve->centre));
    double t = remainder(angle - curve->sweep / 2, 2 * PI) / curve->sweep + 0.5;
    return clamp(t, 0, 1);
}

double curve_length(const Curve *curve)
{
    return curve->sweep == 0 ? vec2_distance(curve->start, curve->end) : curve->radius * fabs(curve->sweep);
}

Box curve_bounds(const Curve *curve)
{
    Box box = {curve->start, curve->start};
    box_include(&box, curve->end);
    Vec2 arm = {curve->radius, 0};
    for (int quarter = 0; curve->sweep != 0 && quarter < 4; quarter++) {
        Vec2 extreme = vec2_add(curve->centre, arm);
        double t = curve_nearest(curve, extreme);
        if (t > 0 && t < 1) {
            box_include(&box, extreme);
        }
        arm = vec2_left(arm);
    }
    return box;
}

double curve_distance(const Curve *curve, Vec2 point)
{
    double t = curve_nearest(curve, point);
    if (curve->sweep != 0 && t > 0 && t < 1) {
        return fabs(vec2_distance(point, curve->centre) - curve->radius);
    }
    return vec2_distance(point, curve_point(curve, t));
}

/* The points of an arc's circle that face along `normal`, and those where it meets the line whose
 * offset from the centre along `normal` is `offset`. */
static int circle_candidates(const Curve *arc, Vec2 normal, double offset, Vec2 *points)
{
    Vec2 foot = vec2_step(arc->centre, offset, normal);
    double half_chord = sqrt(greater(0, square(arc->radius) - square(offset)));
    points[0] = vec2_step(arc->centre, arc->radius, normal);
    points[1] = vec2_step(arc->centre, -arc->radius, normal);
    points[2] = vec2_step(foot, half_chord, vec2_left(normal));
    points[3] = vec2_step(foot, -half_chord, vec2_left(normal));
    return 4;
}

/* Where two curves may cross or come closest, away from their ends. At most four points. */
static int interior_candidates(const Curve *a, const Curve *b, Vec2 *points)
{
    if (a->sweep == 0 && b->sweep == 0) {
        Vec2 along_a = vec2_sub(a->end, a->start);
        Vec2 along_b = vec2_sub(b->end, b->start);
        double skew = vec2_cross(along_a, along_b);
        double t = skew != 0 ? vec2_cross(vec2_sub(b->start, a->start), along_b) / skew : 0;
        points[0] = curve_point(a, clamp(t, 0, 1));
        return 1;
    }
    const Curve *arc = a->sweep != 0 ? a : b;
    const Curve *other = a->sweep != 0 ? b : a;
    if (other->sweep == 0) {
        Vec2 normal = vec2_left(curve_tangent(other, 0));
        return circle_candidates(arc, normal, vec2_dot(vec2_sub(other->start, arc->centre), normal), points);
    }
    double apart = vec2_distance(arc->centre, other->centre);
    if (apart == 0) {
        return 0;
    }
    double offset = (square(apart) + square(arc->radius) - square(other->radius)) / (2 * apart);
    return circle_candidates(arc, vec2_unit(vec2_sub(other->centre, arc->centre)), offset, points);
}

double curve_separation(const Curve *a, const Curve *b, Vec2 *where)
{
    Vec2 points[8] = {a->start, a->end, b->start, b->end};
    int count = 4 + interior_candidates(a, b, points + 4);
    double least = INFINITY;
    for (int i = 0; i < count; i++) {
        double distance = curve_distance(a, points[i]) + curve_distance(b, points[i]);
        if (distance < least) {
            least = distance;
            if (where) {
                *where = points[i];
            }
        }
    }
    return least;
}

bool curve_crosses_ray(const Curve *curve, Vec2 point)
{
    Vec2 chord = vec2_sub(curve->end, curve->start);
    double side = vec2_cross(chord, vec2_sub(point, curve->start));
    if (side == 0) { /* on the chord: decide as if a little to the right, and less than that above */
        side = chord.y != 0 ? -chord.y : chord.x;
    }
    bool straddles = (curve->start.y > point.y) != (curve->end.y > point.y);
    bool crosses_chord = straddles && (side > 0) == (chord.y > 0);
    bool in_bulge = side * curve->sweep < 0 && vec2_distance(point, curve->centre) < curve->radius;
    return crosses_chord != in_bulge;
}
