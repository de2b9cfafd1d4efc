#include "mesh/mesh.h"

void mesh_free(Mesh *mesh)
{
    free(mesh->points.items);
    free(mesh->triangles.items);
    *mesh = (Mesh){0};
}

int mesh_vertex_count(const Mesh *mesh)
{
    bool *used = NEW(bool, mesh->points.count);
    int count = 0;
    for (int i = 0; i < 3 * mesh->triangles.count; i++) {
        int point = mesh->triangles.items[i / 3].vertex[i % 3];
        count += !used[point];
        used[point] = true;
    }
    free(used);
    return count;
}

Curve mesh_side(const Mesh *mesh, const Triangle *triangle, int side)
{
    const Vec2 *points = mesh->points.items;
    return curve_between(points[triangle->vertex[side]], points[triangle->vertex[(side + 1) % 3]],
                         triangle->sweep[side]);
}

/* An arc of half-angle a leaves its chord by (1 - t²) f(t) for t in [-1, 1]. Gives f and df/dt in
 * half chords, along the chord and to its right, from the series of sine and cosine. */
static void arc_bulge(double a, double t, Vec2 *f, Vec2 *slope)
{
    *f = *slope = (Vec2){0, 0};
    double term = a * a / (2 * sin(a));
    double power = 1; /* t^2k */
    double sum = 0;   /* 1 + t² + ... + t^2k */
    double sum_slope = 0;
    for (int k = 0; k < 6; k++) {
        sum += power;
        double odd_term = term * a / (2 * k + 3);
        *f = vec2_add(*f, (Vec2){odd_term * t * sum, term * sum});
        *slope = vec2_add(*slope, (Vec2){odd_term * (sum + t * sum_slope), term * sum_slope});
        sum_slope += (2 * k + 2) * power * t;
        power *= t * t;
        term = -odd_term * a / (2 * k + 4);
    }
}

Mapping mesh_map(const Mesh *mesh, const Triangle *triangle, Vec2 reference)
{
    static const Vec2 gradients[3] = {{-1, -1}, {1, 0}, {0, 1}};
    const double weights[3] = {1 - reference.x - reference.y, reference.x, reference.y};
    Vec2 corners[3];
    for (int i = 0; i < 3; i++) {
        corners[i] = mesh->points.items[triangle->vertex[i]];
    }
    Mapping map = {.along_x = vec2_sub(corners[1], corners[0]), .along_y = vec2_sub(corners[2], corners[0])};
    map.at = vec2_step(vec2_step(corners[0], reference.x, map.along_x), reference.y, map.along_y);
    for (int a = 0; a < 3; a++) {
        if (triangle->sweep[a] == 0) {
            continue;
        }
        int b = (a + 1) % 3;
        Vec2 f;
        Vec2 slope;
        arc_bulge(triangle->sweep[a] / 2, weights[b] - weights[a], &f, &slope);
        Vec2 along = vec2_scale(vec2_sub(corners[b], corners[a]), 2);
        Vec2 offset = vec2_step(vec2_scale(along, f.x), -f.y, vec2_left(along));
        Vec2 turning = vec2_step(vec2_scale(along, slope.x), -slope.y, vec2_left(along));
        double blend = weights[a] * weights[b];
        Vec2 blend_gradient = vec2_step(vec2_scale(gradients[a], weights[b]), weights[a], gradients[b]);
        Vec2 t_gradient = vec2_sub(gradients[b], gradients[a]);
        map.at = vec2_step(map.at, blend, offset);
        map.along_x =
            vec2_step(vec2_step(map.along_x, blend_gradient.x, offset), blend * t_gradient.x, turning);
        map.along_y =
            vec2_step(vec2_step(map.along_y, blend_gradient.y, offset), blend * t_gradient.y, turning);
    }
    return map;
}

double mesh_unmap(const Mesh *mesh, const Triangle *triangle, Vec2 point, Vec2 *reference)
{
    *reference = (Vec2){1.0 / 3, 1.0 / 3};
    double change = 1;
    double outside = 0;
    for (int i = 0; i < 30 && change > 1e-9; i++) {
        Mapping map = mesh_map(mesh, triangle, *reference);
        Vec2 miss = vec2_sub(point, map.at);
        Vec2 step = {vec2_cross(miss, map.along_y), vec2_cross(map.along_x, miss)};
        step = vec2_scale(step, 1 / vec2_cross(map.along_x, map.along_y));
        change = triangle_is_curved(triangle) ? vec2_norm(step) : 0;
        *reference = vec2_step(*reference, change > 0.5 ? 0.5 / change : 1, step);
        outside = greater(greater(-reference->x, -reference->y), reference->x + reference->y - 1);
    }
    return change <= 1e-9 ? outside : INFINITY;
}

double mesh_area(const Mesh *mesh, const Triangle *triangle)
{
    const Vec2 *points = mesh->points.items;
    Vec2 origin = points[triangle->vertex[0]];
    return vec2_cross(vec2_sub(points[triangle->vertex[1]], origin),
                      vec2_sub(points[triangle->vertex[2]], origin)) /
           2;
}

double mesh_quality(const Mesh *mesh, const Triangle *triangle)
{
    /* Just inside, since the Jacobian is rightly zero at the tip of a cusp. */
    static const Vec2 probes[] = {{0.02, 0.02}, {0.96, 0.02}, {0.02, 0.96}, {0.5, 0}, {0, 0.5}, {0.5, 0.5}};
    double area = mesh_area(mesh, triangle);
    if (triangle_is_curved(triangle)) {
        area = INFINITY;
        for (size_t i = 0; i < sizeof probes / sizeof *probes; i++) {
            Mapping map = mesh_map(mesh, triangle, probes[i]);
            area = lesser(area, vec2_cross(map.along_x, map.along_y) / 2);
        }
    }
    double squares = 0;
    for (int i = 0; i < 3; i++) {
        Vec2 side = vec2_sub(mesh->points.items[triangle->vertex[i]],
                             mesh->points.items[triangle->vertex[(i + 1) % 3]]);
        squares += vec2_dot(side, side);
    }
    return 4 * sqrt(3) * area / squares;
}
