#include "geometry/triangle3.h"

Box3 triangle3_bounds(const Vec3 *corners)
{
    Box3 box = box3_empty();
    for (int i = 0; i < 3; i++) {
        box3_include(&box, corners[i]);
    }
    return box;
}

Vec3 triangle3_nearest(const Vec3 *corners, Vec3 point)
{
    Vec3 normal = vec3_unit(triangle3_area(corners));
    Vec3 nearest = vec3_add(corners[0], vec3_across(vec3_sub(point, corners[0]), normal));
    double least = INFINITY;
    for (int i = 0; i < 3; i++) {
        Vec3 side = vec3_sub(corners[(i + 1) % 3], corners[i]);
        Vec3 offset = vec3_sub(point, corners[i]);
        if (vec3_triple(normal, side, offset) <= 0) {
            Vec3 foot =
                vec3_step(corners[i], clamp(vec3_dot(offset, side) / vec3_dot(side, side), 0, 1), side);
            nearest = vec3_distance(foot, point) < least ? foot : nearest;
            least = lesser(least, vec3_distance(foot, point));
        }
    }
    return nearest;
}

double triangle3_hit(const Vec3 *corners, Vec3 start, Vec3 direction)
{
    Vec3 first = vec3_sub(corners[1], corners[0]);
    Vec3 second = vec3_sub(corners[2], corners[0]);
    Vec3 offset = vec3_sub(start, corners[0]);
    double divisor = vec3_triple(first, direction, second);
    double u = vec3_triple(offset, direction, second) / divisor;
    double v = vec3_triple(direction, offset, first) / divisor;
    return u >= 0 && v >= 0 && u + v <= 1 ? vec3_triple(second, offset, first) / divisor : NAN;
}
