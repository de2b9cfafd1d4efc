#include "mesh3d/walls.h"

#include "base/pair_map.h"
#include "mesh/gmsh.h"

bool *walls_find(const Surface *surface, const Drawing3d *drawing)
{
    bool *is_wall = NEW(bool, surface->sheets.count);
    for (int i = 0; i < 3 * surface->facets.count; i++) {
        const Facet *facet = &surface->facets.items[i / 3];
        is_wall[facet->sheet] |=
            surface->point_body[facet->vertex[i % 3]] != surface_sheet_body(surface, drawing, facet->sheet);
    }
    return is_wall;
}

/* Two walls meet in a straight line through the air, which is divided anew between its ends. */
typedef struct {
    const Walls *walls;
    Vec3List *points;
    bool *loose; /* for each of the surface's points, whether it lies within such a line */
    PairMap lines;
    IntList first_points, counts; /* within each of those lines, from its lower-numbered end */
} Rims;

static bool *find_loose_points(const Walls *walls)
{
    const Surface *surface = walls->surface;
    bool *loose = NEW(bool, surface->points.count);
    int *sheets = ints_filled(2 * surface->points.count, -1);
    memset(loose, true, (size_t)surface->points.count);
    for (int i = 0; i < 3 * surface->facets.count; i++) {
        int sheet = surface->facets.items[i / 3].sheet;
        int point = surface->facets.items[i / 3].vertex[i % 3];
        int *met = &sheets[2L * point];
        met += *met >= 0 && *met != sheet;
        loose[point] = loose[point] && walls->is_wall[sheet] && (*met < 0 || *met == sheet);
        *met = sheet;
    }
    free(sheets);
    return loose;
}

/* Spaces points so that each segment holds an equal share of the integral of ds / size. */
static void divide_line(Rims *rims, int from, int to)
{
    Vec3 start = rims->points->items[from];
    Vec3 end = rims->points->items[to];
    DoubleList samples = {0};
    for (double t = 0; t < 1;) {
        PUSH(samples, t);
        t += rims->walls->size(rims->walls->context, -1, vec3_between(start, end, t)) /
             (8 * vec3_distance(start, end));
    }
    int segments = (samples.count + 6) / 8;
    PUSH(rims->first_points, rims->points->count);
    PUSH(rims->counts, segments > 1 ? segments - 1 : 0);
    for (int i = 1; i < segments; i++) {
        PUSH(*rims->points, vec3_between(start, end, samples.items[(long)samples.count * i / segments]));
    }
    free(samples.items);
}

static void add_line(Rims *rims, int from, int to, IntList *corners)
{
    int line = pair_map_add(&rims->lines, from, to);
    if (line == rims->counts.count) {
        divide_line(rims, from < to ? from : to, from < to ? to : from);
    }
    int count = rims->counts.items[line];
    for (int i = 0; i < count; i++) {
        PUSH(*corners, rims->first_points.items[line] + (from < to ? i : count - 1 - i));
    }
}

/* One wall as a polygon, in coordinates of its own. */
typedef struct {
    const Walls *walls;
    Vec3 origin, axes[2];
    Polygons polygons;
    IntList numbers; /* in the mesh, of each of the polygon's points */
} Plane;

static Vec3 lifted(const Plane *plane, Vec2 point)
{
    return vec3_step(vec3_step(plane->origin, point.x, plane->axes[0]), point.y, plane->axes[1]);
}

static double size_on_plane(const void *context, int polygon, Vec2 point)
{
    (void)polygon;
    const Plane *plane = context;
    return plane->walls->size(plane->walls->context, -1, lifted(plane, point));
}

/* The sides of its facets that have no neighbour among them, as pairs of points. */
static IntList rim_sides(const Facet *facets, int count)
{
    PairMap numbers = {0};
    int *uses = NEW(int, 3L * count);
    for (int i = 0; i < 3 * count; i++) {
        uses[pair_map_add(&numbers, facets[i / 3].vertex[i % 3], facets[i / 3].vertex[(i + 1) % 3])]++;
    }
    IntList sides = {0};
    for (int i = 0; i < 3 * count; i++) {
        const int *vertex = facets[i / 3].vertex;
        if (uses[pair_map_find(&numbers, vertex[i % 3], vertex[(i + 1) % 3])] == 1) {
            PUSH(sides, vertex[i % 3]);
            PUSH(sides, vertex[(i + 1) % 3]);
        }
    }
    free(uses);
    free(numbers.entries);
    return sides;
}

/* Takes the side that leaves a point out of the list. Returns its end, or -1. */
static int take_side(IntList *sides, int from)
{
    for (int i = 0; i < sides->count; i += 2) {
        if (sides->items[i] == from) {
            sides->items[i] = -1;
            return sides->items[i + 1];
        }
    }
    return -1;
}

static void trace_loop(Rims *rims, IntList *sides, int start, IntList *corners)
{
    int from = start;
    do {
        PUSH(*corners, from);
        int to = take_side(sides, from);
        const int *bodies = rims->walls->surface->point_body;
        bool stretches = to >= 0 && (rims->loose[to] || bodies[from] != bodies[to]);
        while (to >= 0 && rims->loose[to]) {
            to = take_side(sides, to);
        }
        if (stretches && to >= 0) {
            add_line(rims, from, to, corners);
        }
        from = to;
    } while (from >= 0 && from != start);
}

/* The outer loop has the point that lies furthest along some direction, and must come first. */
static void trace_loops(Rims *rims, const Facet *facets, int count, Plane *plane)
{
    const Vec3 *drawn = rims->walls->surface->points.items;
    Vec3 direction = vec3_step(plane->axes[0], 0.618, plane->axes[1]);
    IntList sides = rim_sides(facets, count);
    for (int start = 0; start >= 0;) {
        start = -1;
        for (int i = 0; i < sides.count; i += 2) {
            int point = sides.items[i];
            if (point >= 0 && !rims->loose[point] &&
                (start < 0 || vec3_dot(vec3_sub(drawn[point], drawn[start]), direction) > 0)) {
                start = point;
            }
        }
        if (start >= 0) {
            trace_loop(rims, &sides, start, &plane->polygons.corners);
            PUSH(plane->polygons.loop_ends, plane->polygons.corners.count);
        }
    }
    PUSH(plane->polygons.polygon_ends, plane->polygons.loop_ends.count);
    free(sides.items);
}

static PointList flatten(Plane *plane, const Vec3List *points)
{
    PointList flat = {0};
    int *own = ints_filled(points->count, -1);
    for (int i = 0; i < plane->polygons.corners.count; i++) {
        int *corner = &plane->polygons.corners.items[i];
        if (own[*corner] < 0) {
            Vec3 offset = vec3_sub(points->items[*corner], plane->origin);
            own[*corner] =
                PUSH(flat, (Vec2){vec3_dot(offset, plane->axes[0]), vec3_dot(offset, plane->axes[1])});
            PUSH(plane->numbers, *corner);
        }
        *corner = own[*corner];
    }
    free(own);
    return flat;
}

static Status mesh_wall(Rims *rims, const Facet *old, int count, FacetList *facets, Error *error)
{
    Vec3 corners[3];
    facet_corners(rims->walls->surface->points.items, old, corners);
    Vec3 normal = vec3_unit(triangle3_area(corners));
    Plane plane = {.walls = rims->walls, .origin = corners[0], .axes = {vec3_perpendicular(normal)}};
    plane.axes[1] = vec3_cross(normal, plane.axes[0]);
    plane.polygons = (Polygons){.size = size_on_plane, .context = &plane, .extent = rims->walls->extent};
    trace_loops(rims, old, count, &plane);
    PointList flat = flatten(&plane, rims->points);
    Triangulation triangles = {0};
    Status status = gmsh_triangulate(&plane.polygons, &flat, &triangles, error);
    for (int i = plane.numbers.count; i < flat.count; i++) {
        int number = PUSH(*rims->points, lifted(&plane, flat.items[i]));
        PUSH(plane.numbers, number);
    }
    for (int i = 0; i < triangles.vertices.count && status == STATUS_OK; i += 3) {
        const int *own = triangles.vertices.items + i;
        const int *numbers = plane.numbers.items;
        PUSH(*facets,
             (Facet){.vertex = {numbers[own[0]], numbers[own[1]], numbers[own[2]]}, .sheet = old->sheet});
    }
    free(triangles.vertices.items);
    free(triangles.polygon_ends.items);
    free(flat.items);
    free(plane.numbers.items);
    free(plane.polygons.corners.items);
    free(plane.polygons.loop_ends.items);
    free(plane.polygons.polygon_ends.items);
    return status;
}

Status walls_mesh(const Walls *walls, Vec3List *points, FacetList *facets, Error *error)
{
    const FacetList *old = &walls->surface->facets;
    Rims rims = {.walls = walls, .points = points, .loose = find_loose_points(walls)};
    Status status = STATUS_OK;
    for (int first = 0, end = 0; first < old->count && status == STATUS_OK; first = end) {
        end = facets_sheet_end(old, first);
        if (walls->is_wall[old->items[first].sheet]) {
            status = mesh_wall(&rims, old->items + first, end - first, facets, error);
        }
    }
    free(rims.loose);
    free(rims.lines.entries);
    free(rims.first_points.items);
    free(rims.counts.items);
    return status;
}
