#include "mesh/patches.h"

static double tolerance_of(const Layout *layout)
{
    return 10 * drawing_tolerance(layout->drawing);
}

/* A corner on a sliding surface belongs to the face on its patch's side. */
static Vec2 off_slits(const Drawing *drawing, Vec2 corner, Vec2 centroid)
{
    const DrawnZone *slit = drawing_slit_at(drawing, corner);
    if (!slit) {
        return corner;
    }
    return drawn_zone_project(slit, joint_across(&slit->course.joint, centroid) > slit->across.high, corner);
}

static int point_at(const Layout *layout, Mesh *mesh, Vec2 point)
{
    for (int p = 0; p < mesh->points.count; p++) {
        if (vec2_distance(mesh->points.items[p], point) < tolerance_of(layout)) {
            return p;
        }
    }
    return PUSH(mesh->points, point);
}

static Triangle place_patch(const Layout *layout, Mesh *mesh, const Patch *patch)
{
    Triangle triangle = {.layout_edge = {-1, -1, -1}};
    for (int i = 0; i < 3; i++) {
        triangle.vertex[i] =
            point_at(layout, mesh, off_slits(layout->drawing, patch->corners[i], patch->inside));
    }
    triangle.part = shape_contains(&layout->drawing->domain, patch->inside) ? PART_AIR : PART_OUTSIDE;
    for (int part = 0; part < layout->drawing->part_count; part++) {
        triangle.part =
            shape_contains(&layout->drawing->parts[part].shape, patch->inside) ? part : triangle.part;
    }
    return triangle;
}

/* Where a point lies along a curve, or -1. */
static double fraction_on(const Layout *layout, const Curve *curve, Vec2 point)
{
    return curve_distance(curve, point) < tolerance_of(layout) ? curve_nearest(curve, point) : -1;
}

/* A side that joins neighbouring points of one of the layout's edges follows that edge. */
static void match_side(const Layout *layout, const Mesh *mesh, Triangle *triangle, int side)
{
    const Vec2 *points = mesh->points.items;
    for (int e = 0; e < layout->edges.count; e++) {
        const LayoutEdge *edge = &layout->edges.items[e];
        double from = fraction_on(layout, &edge->curve, points[triangle->vertex[side]]);
        double to = fraction_on(layout, &edge->curve, points[triangle->vertex[(side + 1) % 3]]);
        bool follows = from >= 0 && to >= 0;
        for (int p = 0; p < mesh->points.count && follows; p++) {
            double between = fraction_on(layout, &edge->curve, points[p]);
            follows = between <= lesser(from, to) || between >= greater(from, to);
        }
        if (follows) {
            triangle->layout_edge[side] = e;
            triangle->sweep[side] = edge->curve.sweep * (to - from);
            triangle->part = to > from ? edge->left : edge->right;
        }
    }
}

static Status misfit(const char *cause, Vec2 at, Error *error)
{
    return FAIL(error, "the patches do not fit near (%.4g, %.4g): %s", at.x, at.y, cause);
}

/* Every side must be shared whole by two patches, or lie on the rim of what is solved. */
static Status check_sides(const Layout *layout, const Mesh *mesh, const MeshEdges *edges, double *covered,
                          Error *error)
{
    for (const MeshEdge *edge = edges->list.items; edge < edges->list.items + edges->list.count; edge++) {
        const LayoutEdge *source = mesh_edge_source(mesh, layout, edge);
        Curve curve = mesh_edge_curve(mesh, edge);
        if (!source && edge->triangle[1] < 0) {
            return misfit("a side meets neither the whole side of another patch nor an outline",
                          curve_point(&curve, 0.5), error);
        }
        if (source) {
            covered[source - layout->edges.items] += curve_length(&curve) * (edge->triangle[1] < 0 ? 1 : 2);
        }
        if (source && source->periodicity >= 0 && layout_edge_hollow(layout, source) < 0) {
            const Periodicity *periodicity = &layout->drawing->periodicities[source->periodicity];
            Curve image = joint_move_curve(&periodicity->joint, periodicity->period, &curve);
            Curve twin = edge->twin >= 0 ? mesh_edge_curve(mesh, &edges->list.items[edge->twin]) : curve;
            if (vec2_distance(image.start, twin.end) + vec2_distance(image.end, twin.start) >
                4 * tolerance_of(layout)) {
                return misfit("the two periodic edges must be divided alike", curve.start, error);
            }
        }
    }
    return STATUS_OK;
}

static Status check_tiling(const Layout *layout, const Mesh *mesh, Error *error)
{
    MeshEdges edges = mesh_edges(mesh, layout);
    double *covered = NEW(double, layout->edges.count);
    Status status = check_sides(layout, mesh, &edges, covered, error);
    for (int e = 0; e < layout->edges.count && status == STATUS_OK; e++) {
        const LayoutEdge *edge = &layout->edges.items[e];
        int sides =
            drawing_meshes(layout->drawing, edge->left) + drawing_meshes(layout->drawing, edge->right);
        if (fabs(covered[e] / curve_length(&edge->curve) - sides) > 1e-6) {
            status =
                misfit("they must fill the air and every region once, with their sides along each outline",
                       curve_point(&edge->curve, 0.5), error);
        }
    }
    free(covered);
    mesh_edges_free(&edges);
    return status;
}

static Status check_patch(const Layout *layout, const Mesh *mesh, const Triangle *triangle, Vec2 inside,
                          Error *error)
{
    if (!drawing_meshes(layout->drawing, triangle->part)) {
        return misfit("a patch lies in a pole, in a zone or outside the air", inside, error);
    }
    return mesh_quality(mesh, triangle) > 0
               ? STATUS_OK
               : misfit("a patch is flat, or so long that its arc folds it", inside, error);
}

/* An outline has corners where it turns, and also where the arcs of a circle meet. */
static Status check_corners(const Layout *layout, const Triangle *triangles, Error *error)
{
    bool *used = NEW(bool, layout->vertices.count);
    for (int i = 0; i < 3 * layout->drawing->settings.patch_count; i++) {
        int point = triangles[i / 3].vertex[i % 3];
        if (point < layout->vertices.count) {
            used[point] = true;
        }
    }
    Status status = STATUS_OK;
    for (const LayoutEdge *edge = layout->edges.items; edge < layout->edges.items + layout->edges.count;
         edge++) {
        if (edge->curve.sweep != 0 && !used[edge->from] &&
            (drawing_meshes(layout->drawing, edge->left) || drawing_meshes(layout->drawing, edge->right))) {
            status = misfit("an arc ends there, so a patch needs a corner there; a circle is four arcs",
                            edge->curve.start, error);
        }
    }
    free(used);
    return status;
}

Status mesh_from_patches(const Layout *layout, Mesh *mesh, Error *error)
{
    const MeshSettings *settings = &layout->drawing->settings;
    *mesh = (Mesh){0};
    for (int v = 0; v < layout->vertices.count; v++) {
        PUSH(mesh->points, layout->vertices.items[v]);
    }
    Triangle *triangles = NEW(Triangle, settings->patch_count);
    for (int i = 0; i < settings->patch_count; i++) {
        triangles[i] = place_patch(layout, mesh, &settings->patches[i]);
    }
    Status status = check_corners(layout, triangles, error);
    for (int i = 0; i < settings->patch_count && status == STATUS_OK; i++) {
        for (int side = 0; side < 3; side++) {
            match_side(layout, mesh, &triangles[i], side);
        }
        status = check_patch(layout, mesh, &triangles[i], settings->patches[i].inside, error);
    }
    for (int part = layout->drawing->part_count - 1; part >= PART_AIR; part--) {
        for (int i = 0; i < settings->patch_count; i++) {
            if (triangles[i].part == part) {
                PUSH(mesh->triangles, triangles[i]);
            }
        }
    }
    free(triangles);
    TRY(status);
    return check_tiling(layout, mesh, error);
}
