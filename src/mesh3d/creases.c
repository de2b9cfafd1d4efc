/* Finds the sharp edges of a surface's parts. */
#include "base/pair_map.h"
#include "mesh3d/surface.h"

static const double LEAST_TURN = 20 * DEGREE;

/* Out of the part, at the middle of one side; the bulges tilt it. */
static Vec3 outward_normal(const Surface *surface, const Facet *facet, int side, int part)
{
    Vec3 corners[3];
    facet_corners(surface->points.items, facet, corners);
    int next = (side + 1) % 3;
    int last = (side + 2) % 3;
    Vec3 along = vec3_sub(corners[next], corners[side]);
    Vec3 inwards = vec3_sub(corners[last], vec3_between(corners[side], corners[next], 0.5));
    inwards =
        vec3_step(inwards, 2, vec3_sub(vec3_add(facet->bulge[next], facet->bulge[last]), facet->bulge[side]));
    return vec3_scale(vec3_unit(vec3_cross(along, inwards)),
                      surface_part(surface, facet->sheet, 0) == part ? 1 : -1);
}

/* `first` and `second` are sides, numbered three to a facet, that lie on one line. */
static void compare_sides(const Surface *surface, int part, int first, int second, CreaseList *creases)
{
    const Facet *own = &surface->facets.items[first / 3];
    const Facet *other = &surface->facets.items[second / 3];
    Vec3 normal = outward_normal(surface, own, first % 3, part);
    Vec3 other_normal = outward_normal(surface, other, second % 3, part);
    if (own->sheet == other->sheet || vec3_dot(normal, other_normal) > cos(LEAST_TURN)) {
        return;
    }
    const Vec3 *points = surface->points.items;
    Vec3 inwards = vec3_sub(points[own->vertex[(first + 2) % 3]], points[own->vertex[first % 3]]);
    PUSH(*creases, (Crease){first / 3, first % 3, other->sheet, part,
                            vec3_dot(vec3_across(inwards, normal), other_normal) < 0});
}

static void find_in_cell(const Surface *surface, int cell, CreaseList *creases)
{
    PairMap lines = {0};
    IntList first_side = {0};
    for (int i = 0; i < 3 * surface->facets.count; i++) {
        const Facet *facet = &surface->facets.items[i / 3];
        const int *cells = surface->sheets.items[facet->sheet].cells;
        if (cells[1] < 0 || (cells[0] != cell && cells[1] != cell)) {
            continue;
        }
        int line = pair_map_add(&lines, facet->vertex[i % 3], facet->vertex[(i + 1) % 3]);
        if (!first_side.items || line == first_side.count) {
            PUSH(first_side, i);
        } else {
            compare_sides(surface, surface->cells.items[cell].part, first_side.items[line], i, creases);
        }
    }
    free(lines.entries);
    free(first_side.items);
}

CreaseList surface_creases(const Surface *surface)
{
    CreaseList found = {0};
    for (int cell = 0; cell < surface->cells.count; cell++) {
        if (surface->cells.items[cell].part >= 0) {
            find_in_cell(surface, cell, &found);
        }
    }
    CreaseList sorted = {0};
    for (int i = 0; i < found.count; i++) {
        Crease first = found.items[i];
        for (int j = i; j < found.count && first.facet >= 0; j++) {
            Crease *crease = &found.items[j];
            if (crease->facet >= 0 && crease->other_sheet == first.other_sheet &&
                crease->part == first.part &&
                surface->facets.items[crease->facet].sheet == surface->facets.items[first.facet].sheet) {
                PUSH(sorted, *crease);
                crease->facet = -1;
            }
        }
    }
    free(found.items);
    return sorted;
}
