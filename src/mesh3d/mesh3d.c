#include "mesh3d/mesh3d.h"

const int TET_EDGES[6][2] = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}};
const int TET_FACES[4][3] = {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}};
const Vec3 BARYCENTRIC_GRADIENTS[4] = {{-1, -1, -1}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

void mesh3d_free(Mesh3d *mesh)
{
    free(mesh->points.items);
    free(mesh->tets.items);
    *mesh = (Mesh3d){0};
}

static Mapping3d straight_map(const Vec3 *points, const Tet *tet)
{
    Mapping3d map = {.at = points[tet->vertex[0]]};
    for (int i = 0; i < 3; i++) {
        map.along[i] = vec3_sub(points[tet->vertex[i + 1]], map.at);
    }
    return map;
}

static bool is_straight(Vec3 bulge)
{
    return bulge.x == 0 && bulge.y == 0 && bulge.z == 0;
}

int mesh3d_part_elements(const Mesh3d *mesh)
{
    int count = 0;
    while (count < mesh->tets.count && mesh->tets.items[count].part != PART_AIR) {
        count++;
    }
    return count;
}

Mapping3d mesh3d_map(const Mesh3d *mesh, const Tet *tet, Vec3 reference)
{
    Mapping3d map = straight_map(mesh->points.items, tet);
    map.at = vec3_add(map.at, vec3_combine(map.along, reference));
    double weights[4];
    barycentric(reference, weights);
    for (int e = 0; e < 6; e++) {
        if (is_straight(tet->bulge[e])) {
            continue;
        }
        int a = TET_EDGES[e][0];
        int b = TET_EDGES[e][1];
        Vec3 slope = vec3_step(vec3_scale(BARYCENTRIC_GRADIENTS[a], 4 * weights[b]), 4 * weights[a],
                               BARYCENTRIC_GRADIENTS[b]);
        map.at = vec3_step(map.at, 4 * weights[a] * weights[b], tet->bulge[e]);
        map.along[0] = vec3_step(map.along[0], slope.x, tet->bulge[e]);
        map.along[1] = vec3_step(map.along[1], slope.y, tet->bulge[e]);
        map.along[2] = vec3_step(map.along[2], slope.z, tet->bulge[e]);
    }
    return map;
}

double mapping3d_invert(const Mapping3d *map, Vec3 *gradients)
{
    double jacobian = vec3_triple(map->along[0], map->along[1], map->along[2]);
    for (int i = 0; i < 3; i++) {
        gradients[i] = vec3_scale(vec3_cross(map->along[(i + 1) % 3], map->along[(i + 2) % 3]), 1 / jacobian);
    }
    return jacobian;
}

double mesh3d_unmap(const Mesh3d *mesh, const Tet *tet, Vec3 point, Vec3 *reference)
{
    *reference = (Vec3){0.25, 0.25, 0.25};
    for (int i = 0; i < 20 && vec3_norm(*reference) < 5; i++) {
        Mapping3d map = mesh3d_map(mesh, tet, *reference);
        Vec3 gradients[3];
        mapping3d_invert(&map, gradients);
        Vec3 step = vec3_resolve(gradients, vec3_sub(point, map.at));
        *reference = vec3_add(*reference, step);
        if (vec3_norm(step) < 1e-7) {
            double weights[4];
            barycentric(*reference, weights);
            return -lesser(lesser(weights[0], weights[1]), lesser(weights[2], weights[3]));
        }
    }
    return INFINITY;
}

double mesh3d_gradients(const Vec3 *points, const Tet *tet, Vec3 *gradients)
{
    Mapping3d map = straight_map(points, tet);
    double jacobian = mapping3d_invert(&map, gradients + 1);
    gradients[0] = vec3_combine(gradients + 1, BARYCENTRIC_GRADIENTS[0]);
    return jacobian / 6;
}

double mesh3d_volume(const Vec3 *points, const Tet *tet)
{
    Mapping3d map = straight_map(points, tet);
    return vec3_triple(map.along[0], map.along[1], map.along[2]) / 6;
}

double mesh3d_quality(const Vec3 *points, const Tet *tet)
{
    double squares = 0;
    for (int e = 0; e < 6; e++) {
        Vec3 edge = vec3_sub(points[tet->vertex[TET_EDGES[e][0]]], points[tet->vertex[TET_EDGES[e][1]]]);
        squares += vec3_dot(edge, edge) / 6;
    }
    return 6 * sqrt(2) * mesh3d_volume(points, tet) / (squares * sqrt(squares));
}

double mesh3d_straightness(const Mesh3d *mesh, const Tet *tet)
{
    /* Just inside, since it is rightly zero along an edge between two faces that lie on one smooth surface.
     */
    const double inset = 0.06;
    bool straight = true;
    for (int e = 0; e < 6; e++) {
        straight = straight && is_straight(tet->bulge[e]);
    }
    double least = 1;
    for (int i = 0; i < 10 && !straight; i++) {
        double weights[4] = {inset, inset, inset, inset};
        weights[i < 4 ? i : TET_EDGES[i - 4][0]] += 0.5 - 2 * inset;
        weights[i < 4 ? i : TET_EDGES[i - 4][1]] += 0.5 - 2 * inset;
        Mapping3d map = mesh3d_map(mesh, tet, (Vec3){weights[1], weights[2], weights[3]});
        least = lesser(least, vec3_triple(map.along[0], map.along[1], map.along[2]) /
                                  fabs(6 * mesh3d_volume(mesh->points.items, tet)));
    }
    return least;
}

/* A quadratic lies within the hull of its Bézier points. */
Box3 mesh3d_bounds(const Mesh3d *mesh, const Tet *tet)
{
    const Vec3 *points = mesh->points.items;
    Box3 box = box3_empty();
    for (int e = 0; e < 6; e++) {
        Vec3 from = points[tet->vertex[TET_EDGES[e][0]]];
        Vec3 to = points[tet->vertex[TET_EDGES[e][1]]];
        box3_include(&box, to);
        box3_include(&box, vec3_step(vec3_between(from, to, 0.5), 2, tet->bulge[e]));
    }
    return box;
}
