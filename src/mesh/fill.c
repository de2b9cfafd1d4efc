#include "mesh/fill.h"

#include "mesh/gmsh.h"

/* A side of a polygon, as a piece of the layout's edge. */
typedef struct {
    int to;
    int layout_edge;
    double sweep;
    int earlier; /* the previous segment that starts at the same point, or -1 */
} Segment;

typedef struct {
    const Layout *layout;
    const Division *divisions;
    const Sizing *sizing;
    SizeField sizes;
    Polygons polygons;
    IntList parts;    /* of each polygon */
    DoubleList areas; /* of each polygon */
    LIST(Segment) segments;
    int *last_segment; /* from each point */
    int rim_points;
} Filler;

SizeField division_sizes(const Layout *layout, const Division *divisions, const Mesh *mesh, double growth,
                         int lane, bool with_air)
{
    SizeField sizes = {.growth = growth};
    for (int e = 0; e < layout->edges.count; e++) {
        const IntList *points = &divisions[e].points;
        const LayoutEdge *edge = &layout->edges.items[e];
        bool counts = drawing_lane_of(layout->drawing, edge->body) == lane && (with_air || edge->left >= 0);
        for (int i = 1; i < points->count && counts; i++) {
            Curve segment = curve_between(mesh->points.items[points->items[i - 1]],
                                          mesh->points.items[points->items[i]], 0);
            size_field_add(&sizes, segment, curve_length(&segment));
        }
    }
    return sizes;
}

static double size_at(const void *context, int polygon, Vec2 point)
{
    const Filler *filler = context;
    double limit = sizing_limit(filler->sizing, filler->layout->drawing, filler->parts.items[polygon], point);
    return lesser(limit, size_field_at(&filler->sizes, point));
}

/* Returns the loop's signed area. */
static double add_loop(Filler *filler, const Mesh *mesh, const Loop *loop)
{
    double area = 0;
    for (int s = 0; s < loop->sides.count; s++) {
        Side side = loop->sides.items[s];
        const Division *division = &filler->divisions[side.edge];
        double sweep = filler->layout->edges.items[side.edge].curve.sweep;
        int last = division->points.count - 1;
        for (int k = 0; k < last; k++) {
            int i = side.reversed ? last - k : k;
            int j = side.reversed ? i - 1 : i + 1;
            int from = division->points.items[i];
            int to = division->points.items[j];
            double share = division->fractions.items[j] - division->fractions.items[i];
            filler->last_segment[from] =
                PUSH(filler->segments, (Segment){to, side.edge, share * sweep, filler->last_segment[from]});
            PUSH(filler->polygons.corners, from);
            Vec2 origin = mesh->points.items[0];
            area += vec2_cross(vec2_sub(mesh->points.items[from], origin),
                               vec2_sub(mesh->points.items[to], origin)) /
                    2;
        }
    }
    PUSH(filler->polygons.loop_ends, filler->polygons.corners.count);
    return area;
}

static void add_face(Filler *filler, const Mesh *mesh, int outer)
{
    const Loop *loops = filler->layout->loops.items;
    double area = add_loop(filler, mesh, &loops[outer]);
    for (int i = 0; i < filler->layout->loops.count; i++) {
        area += i != outer && loops[i].outer == outer ? add_loop(filler, mesh, &loops[i]) : 0;
    }
    PUSH(filler->polygons.polygon_ends, filler->polygons.loop_ends.count);
    PUSH(filler->parts, loops[outer].part);
    PUSH(filler->areas, area);
}

/* Returns how many of its sides lie on the layout's edges. */
static int add_triangle(const Filler *filler, Mesh *mesh, const int *vertices, int part)
{
    Triangle triangle = {{vertices[0], vertices[1], vertices[2]}, {-1, -1, -1}, {0, 0, 0}, part};
    if (mesh_area(mesh, &triangle) < 0) {
        triangle.vertex[1] = vertices[2];
        triangle.vertex[2] = vertices[1];
    }
    int found = 0;
    for (int side = 0; side < 3; side++) {
        int from = triangle.vertex[side];
        int s = from < filler->rim_points ? filler->last_segment[from] : -1;
        while (s >= 0 && filler->segments.items[s].to != triangle.vertex[(side + 1) % 3]) {
            s = filler->segments.items[s].earlier;
        }
        if (s >= 0) {
            triangle.layout_edge[side] = filler->segments.items[s].layout_edge;
            triangle.sweep[side] = filler->segments.items[s].sweep;
            found++;
        }
    }
    PUSH(mesh->triangles, triangle);
    return found;
}

/* Gmsh can return a wrong mesh without a word, so each face must come out whole. */
static Status add_triangles(const Filler *filler, Mesh *mesh, const Triangulation *triangles, Error *error)
{
    int t = 0;
    int segments_found = 0;
    bool whole = true;
    for (int polygon = 0; polygon < filler->parts.count; polygon++) {
        double area = 0;
        for (; t < triangles->polygon_ends.items[polygon]; t++) {
            segments_found +=
                add_triangle(filler, mesh, triangles->vertices.items + 3L * t, filler->parts.items[polygon]);
            area += mesh_area(mesh, &mesh->triangles.items[mesh->triangles.count - 1]);
        }
        whole = whole && fabs(area - filler->areas.items[polygon]) < 1e-6 * area;
    }
    if (!whole || segments_found != filler->segments.count) {
        return FAIL(error, "Gmsh could not fill the model with triangles");
    }
    return STATUS_OK;
}

/* Gmsh judges a triangle by the size wanted at its middle. Where sizes grow fast it can leave a
 * huge one that reaches right into the fine mesh, and results would be off by several per cent. */
static bool is_graded(const Filler *filler, const Mesh *mesh, int first_triangle)
{
    const double most_length = 4.5; /* in wanted sizes */
    const double least_width =
        1.5; /* a narrower triangle is a sliver, in a gap that has no room for better */
    double *wanted = NEW(double, mesh->points.count);
    for (int p = 0; p < mesh->points.count; p++) {
        wanted[p] = size_field_at(&filler->sizes, mesh->points.items[p]);
    }
    bool graded = true;
    for (int t = first_triangle; t < mesh->triangles.count; t++) {
        const Triangle *triangle = &mesh->triangles.items[t];
        double longest = 0;
        double least_wanted = INFINITY;
        for (int i = 0; i < 3; i++) {
            Curve side = mesh_side(mesh, triangle, i);
            longest = greater(longest, curve_length(&side));
            least_wanted = lesser(least_wanted, wanted[triangle->vertex[i]]);
        }
        double width = 2 * mesh_area(mesh, triangle) / longest;
        graded = graded && (longest < most_length * least_wanted || width < least_width * least_wanted);
    }
    free(wanted);
    return graded;
}

static Status triangulate(const Filler *filler, Mesh *mesh, Error *error)
{
    Triangulation triangles = {0};
    Status status = gmsh_triangulate(&filler->polygons, &mesh->points, &triangles, error);
    if (status == STATUS_OK) {
        status = add_triangles(filler, mesh, &triangles, error);
    }
    free(triangles.vertices.items);
    free(triangles.polygon_ends.items);
    return status;
}

static Status triangulate_graded(Filler *filler, Mesh *mesh, Error *error)
{
    const double gentle_growth = 0.4;
    int first_triangle = mesh->triangles.count;
    TRY(triangulate(filler, mesh, error));
    while (filler->sizes.growth > gentle_growth && !is_graded(filler, mesh, first_triangle)) {
        filler->sizes.growth *= 0.8;
        mesh->points.count = filler->rim_points;
        mesh->triangles.count = first_triangle;
        TRY(triangulate(filler, mesh, error));
    }
    return STATUS_OK;
}

static bool is_wanted(const Layout *layout, int index, int lane, bool air)
{
    const Loop *loop = &layout->loops.items[index];
    return loop->outer == index && (loop->part == PART_AIR) == air &&
           drawing_meshes(layout->drawing, loop->part) &&
           drawing_lane_of(layout->drawing, layout->edges.items[loop->sides.items->edge].body) == lane;
}

static Status fill_lane(Mesh *mesh, const Layout *layout, const Division *divisions, const Sizing *sizing,
                        int lane, bool air, Error *error)
{
    Filler filler = {
        .layout = layout,
        .divisions = divisions,
        .sizing = sizing,
        .sizes = division_sizes(layout, divisions, mesh, sizing->growth, lane, air),
        .polygons = {.size = size_at, .context = &filler, .extent = layout->drawing->extent},
        .last_segment = ints_filled(mesh->points.count, -1),
        .rim_points = mesh->points.count,
    };
    for (int i = 0; i < layout->loops.count; i++) {
        if (is_wanted(layout, i, lane, air)) {
            add_face(&filler, mesh, i);
        }
    }
    Status status = filler.parts.count > 0 ? triangulate_graded(&filler, mesh, error) : STATUS_OK;
    free(filler.polygons.corners.items);
    free(filler.polygons.loop_ends.items);
    free(filler.polygons.polygon_ends.items);
    free(filler.parts.items);
    free(filler.areas.items);
    free(filler.segments.items);
    free(filler.last_segment);
    size_field_free(&filler.sizes);
    return status;
}

Status mesh_fill(Mesh *mesh, const Layout *layout, const Division *divisions, const Sizing *sizing, bool air,
                 Error *error)
{
    for (int lane = BODY_FIXED; lane < layout->drawing->body_count; lane++) {
        if (drawing_lane_of(layout->drawing, lane) == lane) {
            TRY(fill_lane(mesh, layout, divisions, sizing, lane, air, error));
        }
    }
    return STATUS_OK;
}
