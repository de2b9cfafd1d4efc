/* Flat triangles in space, each as its three corners. */
#ifndef ARMATURE_GEOMETRY_TRIANGLE3_H
#define ARMATURE_GEOMETRY_TRIANGLE3_H

#include "geometry/vec3.h"

/* Its normal, as long as its area. */
static inline Vec3 triangle3_area(const Vec3 *corners)
{
    return vec3_scale(vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0])), 0.5);
}

static inline Vec3 triangle3_centroid(const Vec3 *corners)
{
    return vec3_combine(corners, (Vec3){1.0 / 3, 1.0 / 3, 1.0 / 3});
}

Box3 triangle3_bounds(const Vec3 *corners);
Vec3 triangle3_nearest(const Vec3 *corners, Vec3 point);

/* How many times `direction` it is from `start` to the triangle, either way; NaN if the line misses it. */
double triangle3_hit(const Vec3 *corners, Vec3 start, Vec3 direction);

#endif
