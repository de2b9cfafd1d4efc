#include "mesh3d/offsets.h"

#include "base/disjoint.h"
#include "base/numbers.h"
#include "geometry/triangle3.h"

static const double ROOM_SHARE = 0.35;  /* of the mean length of a point's edges */
static const double LEAST_VOLUME = 0.1; /* that an element keeps, as a share */
static const double RETREAT = 0.8;
enum { MOST_RETREATS = 60 };

/* What lies round one point. */
typedef struct {
    int faces;
    Vec3 normals, products[3]; /* the sums of the faces' inward n, and of n nᵀ */
    double lengths;
    int wall_count;
    Vec3 walls[3]; /* orthonormal: the ways that it may not move */
} Surroundings;

bool offsets_side_is_exposed(const Mesh3d *mesh, const Topology *topology, int tet, int side)
{
    const int *tets = topology->faces.items[topology->links[tet].faces[side]].tet;
    return tets[1] >= 0 && mesh->tets.items[tets[0]].part != mesh->tets.items[tets[1]].part;
}

static Vec3 inward_normal(const Mesh3d *mesh, const Tet *tet, int side)
{
    Vec3 corners[3];
    for (int i = 0; i < 3; i++) {
        corners[i] = mesh->points.items[tet->vertex[TET_FACES[side][i]]];
    }
    return vec3_scale(vec3_unit(triangle3_area(corners)), -1);
}

static Vec3 along_walls(const Surroundings *round, Vec3 vector)
{
    for (int k = 0; k < round->wall_count; k++) {
        vector = vec3_across(vector, round->walls[k]);
    }
    return vector;
}

static void add_wall(Surroundings *round, Vec3 normal)
{
    Vec3 rest = along_walls(round, normal);
    if (vec3_norm(rest) > 1e-3) {
        round->walls[round->wall_count++] = vec3_unit(rest);
    }
}

static void add_face(Surroundings *round, Vec3 normal, double length)
{
    round->faces++;
    round->lengths += length;
    round->normals = vec3_add(round->normals, normal);
    round->products[0] = vec3_step(round->products[0], normal.x, normal);
    round->products[1] = vec3_step(round->products[1], normal.y, normal);
    round->products[2] = vec3_step(round->products[2], normal.z, normal);
}

static void survey_side(const Mesh3d *mesh, const Topology *topology, int element, int side,
                        Surroundings *rounds)
{
    const Tet *tet = &mesh->tets.items[element];
    for (int i = 0; i < 3; i++) {
        int point = tet->vertex[TET_FACES[side][i]];
        int next = tet->vertex[TET_FACES[side][(i + 1) % 3]];
        if (topology->faces.items[topology->links[element].faces[side]].tet[1] < 0) {
            add_wall(&rounds[point], inward_normal(mesh, tet, side));
        } else if (offsets_side_is_exposed(mesh, topology, element, side)) {
            add_face(&rounds[point], inward_normal(mesh, tet, side),
                     vec3_distance(mesh->points.items[point], mesh->points.items[next]));
        }
    }
}

/* The way that takes it a unit depth below each of its faces, as nearly as may be. A few steps of descent
 * find that, and leave out what faces that barely differ would add. */
static Vec3 find_way(const Surroundings *round)
{
    Vec3 way = {0};
    for (int step = 0; step < 12; step++) {
        Vec3 shortfall = vec3_sub(round->normals, vec3_combine(round->products, way));
        way = vec3_step(way, 1.0 / round->faces, along_walls(round, shortfall));
    }
    return way;
}

static void hold_blind_points(const Mesh3d *mesh, const Topology *topology, int part, Offset *offsets)
{
    for (int i = 0; i < 4 * mesh->tets.count; i++) {
        const Tet *tet = &mesh->tets.items[i / 4];
        for (int k = 0; k < 3 && tet->part == part && offsets_side_is_exposed(mesh, topology, i / 4, i % 4);
             k++) {
            Offset *offset = &offsets[tet->vertex[TET_FACES[i % 4][k]]];
            bool sinks = vec3_dot(vec3_unit(offset->way), inward_normal(mesh, tet, i % 4)) > 0.25;
            offset->room = sinks ? offset->room : 0;
        }
    }
}

/* The joint that carries a twin's first point onto its image. */
static const Periodicity3d *periodicity_of(const Mesh3d *mesh, const Drawing3d *drawing,
                                           const TwinFaces *twin)
{
    const Periodicity3d *repeat = drawing->periodicities;
    while (repeat + 1 < drawing->periodicities + drawing->periodicity_count &&
           vec3_distance(joint3_move(&repeat->joint, repeat->period, mesh->points.items[twin->vertices[0]]),
                         mesh->points.items[twin->images[0]]) > 100 * drawing3d_tolerance(drawing)) {
        repeat++;
    }
    return repeat;
}

static void match_twins(const Mesh3d *mesh, const Topology *topology, const Drawing3d *drawing,
                        Offset *offsets)
{
    TwinList twins = topology_twins(topology, mesh, drawing);
    for (int i = 0; i < 3 * twins.count * drawing->periodicity_count; i++) {
        const TwinFaces *twin = &twins.items[i / 3 % twins.count];
        const Periodicity3d *repeat = periodicity_of(mesh, drawing, twin);
        Offset *own = &offsets[twin->vertices[i % 3]];
        Offset *image = &offsets[twin->images[i % 3]];
        own->room = image->room = lesser(own->room, image->room);
        image->way = own == image ? vec3_scale(repeat->joint.axis, vec3_dot(own->way, repeat->joint.axis))
                                  : joint3_turn(&repeat->joint, repeat->period, own->way);
    }
    free(twins.items);
}

Offset *offsets_find(const Mesh3d *mesh, const Topology *topology, const Drawing3d *drawing, int part)
{
    Surroundings *rounds = NEW(Surroundings, mesh->points.count);
    for (int i = 0; i < 4 * mesh->tets.count; i++) {
        if (mesh->tets.items[i / 4].part == part) {
            survey_side(mesh, topology, i / 4, i % 4, rounds);
        }
    }
    Offset *offsets = NEW(Offset, mesh->points.count);
    for (int p = 0; p < mesh->points.count; p++) {
        if (rounds[p].faces > 0) {
            offsets[p] = (Offset){find_way(&rounds[p]), ROOM_SHARE * rounds[p].lengths / rounds[p].faces};
        }
    }
    free(rounds);
    hold_blind_points(mesh, topology, part, offsets);
    match_twins(mesh, topology, drawing, offsets);
    return offsets;
}

static double least_jacobian(const Mesh3d *mesh, const Tet *tet, bool curved)
{
    double volume = mesh3d_volume(mesh->points.items, tet);
    return curved ? volume * mesh3d_straightness(mesh, tet) : volume;
}

void offsets_fit(const Mesh3d *mesh, int part, int *twins, bool curved, Offset *offsets)
{
    Mesh3d sunk = {.points.items = NEW(Vec3, mesh->points.count)};
    bool *crushed = NEW(bool, mesh->points.count);
    bool any = true;
    for (int round = 0; round < MOST_RETREATS && any; round++) {
        for (int p = 0; p < mesh->points.count; p++) {
            offsets[p].room *= crushed[disjoint_find(twins, p)] ? RETREAT : 1;
            sunk.points.items[p] = vec3_step(mesh->points.items[p], offsets[p].room, offsets[p].way);
        }
        ZERO(crushed, mesh->points.count);
        any = false;
        for (const Tet *tet = mesh->tets.items; tet < mesh->tets.items + mesh->tets.count; tet++) {
            double before = tet->part == part ? least_jacobian(mesh, tet, curved) : 0;
            if (before > 0 && least_jacobian(&sunk, tet, curved) < LEAST_VOLUME * before) {
                any = true;
                for (int i = 0; i < 4; i++) {
                    crushed[disjoint_find(twins, tet->vertex[i])] = true;
                }
            }
        }
    }
    free(sunk.points.items);
    free(crushed);
}
