#include "mesh3d/travel3d.h"

typedef struct {
    const Surface *surface;
    Vec3 *points;
    BoxTree obstacles;
    Vec3 corners[3]; /* of the facet being tried */
    int sheet;
    int sheets[2]; /* that come closest */
    Vec3 where;
} Approach;

/* Zero if they cross, and otherwise from the corners alone. */
static double facet_gap(const Vec3 *own, const Vec3 *other, Vec3 *where)
{
    double least = INFINITY;
    for (int i = 0; i < 6; i++) {
        const Vec3 *from = i < 3 ? own : other;
        const Vec3 *to = i < 3 ? other : own;
        double hit = triangle3_hit(to, from[i % 3], vec3_sub(from[(i + 1) % 3], from[i % 3]));
        double gap =
            hit >= 0 && hit <= 1 ? 0 : vec3_distance(from[i % 3], triangle3_nearest(to, from[i % 3]));
        *where = gap < least ? from[i % 3] : *where;
        least = lesser(least, gap);
    }
    return least;
}

static double visit_obstacle(void *context, int item, double reach)
{
    Approach *approach = context;
    const Facet *facet = &approach->surface->facets.items[item];
    Vec3 corners[3];
    Vec3 where = {0};
    facet_corners(approach->points, facet, corners);
    double gap = facet_gap(approach->corners, corners, &where);
    if (gap < reach) {
        approach->sheets[0] = approach->sheet;
        approach->sheets[1] = facet->sheet;
        approach->where = where;
    }
    return lesser(gap, reach);
}

/* Every sheet but the body's own, and the outer faces that any body slides along. */
static bool *find_obstacles(const Surface *surface, const Drawing3d *drawing, int body)
{
    bool *obstructs = NEW(bool, surface->sheets.count);
    for (int s = 0; s < surface->sheets.count; s++) {
        obstructs[s] = surface_sheet_body(surface, drawing, s) != body;
    }
    for (int i = 0; i < 3 * surface->facets.count; i++) {
        const Facet *facet = &surface->facets.items[i / 3];
        if (surface->point_body[facet->vertex[i % 3]] != surface_sheet_body(surface, drawing, facet->sheet)) {
            obstructs[facet->sheet] = false;
        }
    }
    return obstructs;
}

/* Returns the least gap, or `reach` if there is none smaller. */
static double closest_approach(const Surface *surface, const Drawing3d *drawing, const double *positions,
                               int body, double reach, Approach *approach)
{
    *approach = (Approach){.surface = surface, .points = NEW(Vec3, surface->points.count)};
    for (int p = 0; p < surface->points.count; p++) {
        int mover = surface->point_body[p];
        mover = mover >= 0 && drawing->bodies[mover].zoned ? BODY_FIXED : mover;
        approach->points[p] = drawing3d_place(drawing, mover, positions, surface->points.items[p]);
    }
    bool *obstructs = find_obstacles(surface, drawing, body);
    for (int f = 0; f < surface->facets.count; f++) {
        if (obstructs[surface->facets.items[f].sheet]) {
            facet_corners(approach->points, &surface->facets.items[f], approach->corners);
            PUSH(approach->obstacles.entries, (TreeEntry){triangle3_bounds(approach->corners), 0, f});
        }
    }
    box_tree_build(&approach->obstacles);
    for (const Facet *facet = surface->facets.items; facet < surface->facets.items + surface->facets.count;
         facet++) {
        if (surface_sheet_body(surface, drawing, facet->sheet) == body &&
            surface->sheets.items[facet->sheet].cells[1] >= 0) {
            facet_corners(approach->points, facet, approach->corners);
            approach->sheet = facet->sheet;
            reach = box_tree_search(&approach->obstacles, triangle3_bounds(approach->corners), reach,
                                    visit_obstacle, approach);
        }
    }
    box_tree_free(&approach->obstacles);
    free(approach->points);
    free(obstructs);
    return reach;
}

static double least_gap(const Drawing3d *drawing)
{
    return 20 * drawing3d_tolerance(drawing);
}

static int part_on(const Surface *surface, int sheet)
{
    return surface_part(surface, sheet, surface_part(surface, sheet, 0) < 0);
}

Status travel3d_check(const Surface *surface, const Drawing3d *drawing, const double *positions, Error *error)
{
    for (int body = 0; body < drawing->body_count; body++) {
        Approach approach;
        if (drawing->bodies[body].zoned ||
            closest_approach(surface, drawing, positions, body, least_gap(drawing), &approach) >=
                least_gap(drawing)) {
            continue;
        }
        error_format(error, "region \"%s\" is driven into ",
                     drawing->parts[part_on(surface, approach.sheets[0])].name);
        if (part_on(surface, approach.sheets[1]) >= 0) {
            error_append(error, "region \"%s\"", drawing->parts[part_on(surface, approach.sheets[1])].name);
        } else {
            error_append(error, "the edge of the air");
        }
        error_append(
            error,
            " near (%.4g, %.4g, %.4g), with motion \"%s\" at %.6g; positions and stops must leave a gap",
            approach.where.x, approach.where.y, approach.where.z, drawing->bodies[body].name,
            positions[body]);
        return STATUS_FAILED;
    }
    return STATUS_OK;
}

double travel3d_reach(const Surface *surface, const Drawing3d *drawing, const double *positions, int body,
                      double goal)
{
    enum { STRIDES = 32, HALVINGS = 6 };
    double *trial = CLONE(double, positions, drawing->body_count);
    double reached = positions[body];
    double stride = (goal - reached) / STRIDES;
    int halvings = 0;
    for (int i = 0; i < STRIDES + HALVINGS && halvings <= HALVINGS && fabs(goal - reached) > fabs(stride) / 2;
         i++) {
        Approach approach;
        trial[body] = reached + stride;
        bool clear = closest_approach(surface, drawing, trial, body, least_gap(drawing), &approach) >=
                     least_gap(drawing);
        reached = clear ? trial[body] : reached;
        halvings += halvings > 0 || !clear;
        stride /= halvings > 0 ? 2 : 1;
    }
    free(trial);
    return halvings == 0 ? goal : reached - 0.02 * (reached - positions[body]);
}
