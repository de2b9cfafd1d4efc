#include "mesh/mesher.h"

#include "mesh/fill.h"
#include "mesh/grading.h"
#include "mesh/patches.h"
#include "mesh/subdivide.h"
#include "mesh/travel.h"
#include "mesh/untangle.h"

static const double MOST_UNKNOWNS = 2e7;
static const double AXIS_SHARE = 0.6; /* of the size elsewhere */
enum { MOST_EDGE_POINTS = 200000, ATTEMPTS = 4 };

struct Mesher {
    const Layout *layout;
    Sizing sizing;
    Division *divisions; /* those of stretched edges are made anew for each mesh */
    Mesh parts;          /* as drawn, before grading, with the points of every edge that keeps its length */
    int *point_body;
};

/* One edge to divide, as it now lies. */
typedef struct {
    const Mesher *mesher;
    const SizeField *sizes;
    int edge;
    Curve curve, twin_curve;
} Ruler;

static double size_along(const Ruler *ruler, double t)
{
    const Mesher *mesher = ruler->mesher;
    const LayoutEdge *edges = mesher->layout->edges.items;
    const LayoutEdge *edge = &edges[ruler->edge];
    Vec2 point = curve_point(&ruler->curve, t);
    double size = size_field_at(ruler->sizes, point);
    const Drawing *drawing = mesher->layout->drawing;
    if (drawing->settings.fine && edge->border >= 0 && drawing->borders[edge->border].axis) {
        size *= AXIS_SHARE;
    }
    int parts[3] = {edge->left, edge->right, edge->twin >= 0 ? edges[edge->twin].left : PART_AIR};
    for (int i = 0; i < 3; i++) {
        size = lesser(size, sizing_limit(&mesher->sizing, drawing, parts[i], point));
    }
    return edge->twin >= 0 ? lesser(size, size_field_at(ruler->sizes, curve_point(&ruler->twin_curve, 1 - t)))
                           : size;
}

/* Spaces points so that each segment holds an equal share of the integral of ds / size. */
static Status choose_fractions(const Ruler *ruler, DoubleList *fractions, Error *error)
{
    enum { SAMPLES_PER_SEGMENT = 4 };
    double length = curve_length(&ruler->curve);
    DoubleList samples = {0};
    double t = 0;
    double stride = 0;
    while (t < 1 && samples.count < SAMPLES_PER_SEGMENT * MOST_EDGE_POINTS) {
        PUSH(samples, t);
        stride = lesser(1, size_along(ruler, t) / (SAMPLES_PER_SEGMENT * length));
        stride = lesser(1, size_along(ruler, lesser(1, t + stride / 2)) / (SAMPLES_PER_SEGMENT * length));
        t += stride;
    }
    double total = samples.count - (t - 1) / stride;
    PUSH(samples, t);
    int count = (int)greater(ceil(total / SAMPLES_PER_SEGMENT - 0.1),
                             1 + floor(fabs(ruler->curve.sweep) / (40 * DEGREE)));
    for (int i = 0; i < count && t >= 1; i++) {
        double place = total * i / count;
        const double *sample = &samples.items[(int)place];
        PUSH(*fractions, sample[0] + (place - floor(place)) * (sample[1] - sample[0]));
    }
    PUSH(*fractions, 1.0);
    free(samples.items);
    return t >= 1 ? STATUS_OK
                  : FAIL(error, "the mesh would need over %d elements along one edge", MOST_EDGE_POINTS);
}

static void place_points(Division *division, const LayoutEdge *edge, const Curve *curve, Mesh *mesh)
{
    PUSH(division->points, edge->from);
    for (int i = 1; i < division->fractions.count - 1; i++) {
        int point = PUSH(mesh->points, curve_point(curve, division->fractions.items[i]));
        PUSH(division->points, point);
    }
    PUSH(division->points, edge->to);
}

/* Divides an edge, and its periodic twin alike. `positions` is NULL for the layout as drawn. */
static Status divide(Mesher *mesher, int index, const SizeField *sizes, const double *positions, Mesh *mesh,
                     Error *error)
{
    const Layout *layout = mesher->layout;
    const LayoutEdge *edge = &layout->edges.items[index];
    if (edge->twin >= 0 && edge->periodicity < 0) {
        return STATUS_OK;
    }
    const LayoutEdge *twin = edge->twin >= 0 ? &layout->edges.items[edge->twin] : edge;
    Ruler ruler = {mesher, sizes, index, positions ? travel_place_edge(layout, edge, positions) : edge->curve,
                   positions ? travel_place_edge(layout, twin, positions) : twin->curve};
    Division *division = &mesher->divisions[index];
    TRY(choose_fractions(&ruler, &division->fractions, error));
    place_points(division, edge, &ruler.curve, mesh);
    if (edge->twin >= 0) {
        for (int i = division->fractions.count - 1; i >= 0; i--) {
            PUSH(mesher->divisions[edge->twin].fractions, 1 - division->fractions.items[i]);
        }
        place_points(&mesher->divisions[edge->twin], twin, &ruler.twin_curve, mesh);
    }
    return STATUS_OK;
}

static void find_point_bodies(Mesher *mesher)
{
    const Layout *layout = mesher->layout;
    mesher->point_body = ints_filled(mesher->parts.points.count, BODY_FIXED);
    for (int t = 0; t < mesher->parts.triangles.count; t++) {
        const Triangle *triangle = &mesher->parts.triangles.items[t];
        for (int i = 0; i < 3; i++) {
            mesher->point_body[triangle->vertex[i]] = drawing_body_of(layout->drawing, triangle->part);
        }
    }
    for (int e = 0; e < layout->edges.count; e++) { /* an outer edge of the air can lie within a body */
        for (int i = 0; i < mesher->divisions[e].points.count; i++) {
            mesher->point_body[mesher->divisions[e].points.items[i]] = layout->edges.items[e].body;
        }
    }
}

static Status mesh_parts(Mesher *mesher, Error *error)
{
    const Layout *layout = mesher->layout;
    for (int v = 0; v < layout->vertices.count; v++) {
        PUSH(mesher->parts.points, layout->vertices.items[v]);
    }
    for (int e = 0; e < layout->edges.count; e++) {
        int body = layout->edges.items[e].body;
        if (body != BODY_STRETCHED) {
            TRY(divide(mesher, e, sizing_frame(&mesher->sizing, body), NULL, &mesher->parts, error));
        }
    }
    TRY(mesh_fill(&mesher->parts, layout, mesher->divisions, &mesher->sizing, false, error));
    find_point_bodies(mesher);
    return STATUS_OK;
}

static Status divide_stretched_edges(Mesher *mesher, const double *positions, Mesh *mesh, Error *error)
{
    const Layout *layout = mesher->layout;
    for (int e = 0; e < layout->edges.count; e++) {
        if (layout->edges.items[e].body == BODY_STRETCHED) {
            mesher->divisions[e].points.count = mesher->divisions[e].fractions.count = 0;
        }
    }
    SizeField sizes =
        division_sizes(layout, mesher->divisions, mesh, mesher->sizing.growth, BODY_FIXED, true);
    Status status = STATUS_OK;
    for (int e = 0; e < layout->edges.count && status == STATUS_OK; e++) {
        if (layout->edges.items[e].body == BODY_STRETCHED) {
            status = divide(mesher, e, &sizes, positions, mesh, error);
        }
    }
    size_field_free(&sizes);
    return status;
}

static Status check_folds(const Mesh *mesh, Error *error)
{
    for (int t = 0; t < mesh->triangles.count; t++) {
        if (!(mesh_quality(mesh, &mesh->triangles.items[t]) > 0)) {
            Vec2 at = mesh->points.items[mesh->triangles.items[t].vertex[0]];
            return FAIL(error, "cannot mesh the sliver near (%.4g, %.4g); widen it or close it", at.x, at.y);
        }
    }
    return STATUS_OK;
}

static Status check_unknowns(double unknowns, Error *error)
{
    if (unknowns > MOST_UNKNOWNS) {
        return FAIL(error,
                    "the mesh would have about %.2g unknowns, and the limit is %.0g; ask for larger elements",
                    unknowns, MOST_UNKNOWNS);
    }
    return STATUS_OK;
}

static Status subdivide(Mesh *mesh, const Layout *layout, Error *error)
{
    const MeshSettings *settings = &layout->drawing->settings;
    TRY(check_unknowns(0.5 * mesh->triangles.count * square(settings->divisions * settings->order), error));
    mesh_subdivide(mesh, layout, settings->divisions);
    return STATUS_OK;
}

Status mesher_refuse_patches(Error *error)
{
    return FAIL(error, "this travel would distort the patches too far; give the motion a sliding zone");
}

Status mesher_remesh(Mesher *mesher, const double *positions, Mesh *mesh, Error *error)
{
    const Layout *layout = mesher->layout;
    *mesh = (Mesh){0};
    TRY(travel_check(layout, positions, error));
    if (layout->drawing->settings.patch_count > 0) {
        return mesher_refuse_patches(error);
    }
    for (int p = 0; p < mesher->parts.points.count; p++) {
        PUSH(mesh->points,
             travel_place(layout->drawing, mesher->point_body[p], positions, mesher->parts.points.items[p]));
    }
    for (int t = 0; t < mesher->parts.triangles.count; t++) {
        PUSH(mesh->triangles, mesher->parts.triangles.items[t]);
    }
    TRY(divide_stretched_edges(mesher, positions, mesh, error));
    TRY(mesh_fill(mesh, layout, mesher->divisions, &mesher->sizing, true, error));
    mesh_untangle(mesh, layout);
    mesh_grade_corners(mesh, layout, &mesher->sizing);
    mesh_grade_skins(mesh, layout);
    TRY(subdivide(mesh, layout, error));
    return check_folds(mesh, error);
}

static Status check_size(const Layout *layout, Error *error)
{
    const Drawing *drawing = layout->drawing;
    const MeshSettings *settings = &drawing->settings;
    Vec2 near = vec2_sub(settings->near.high, settings->near.low);
    double squares =
        near.x * near.y / square(settings->size) + 20 * layout->vertices.count * square(settings->refinement);
    for (int i = 0; i < layout->loops.count; i++) {
        const Loop *loop = &layout->loops.items[i];
        squares += loop->part >= 0 ? loop->area / square(drawing->parts[loop->part].size) : 0;
    }
    return check_unknowns(1.2 * squares * square(settings->order), error);
}

static Mesher *new_mesher(const Layout *layout)
{
    Mesher *mesher = NEW(Mesher, 1);
    mesher->layout = layout;
    mesher->divisions = NEW(Division, layout->edges.count);
    return mesher;
}

Status mesher_create(const Layout *layout, const double *positions, Mesher **mesher, Mesh *mesh, Error *error)
{
    *mesher = NULL;
    *mesh = (Mesh){0};
    if (layout->drawing->settings.patch_count > 0) {
        *mesher = new_mesher(layout);
        TRY(mesh_from_patches(layout, mesh, error));
        TRY(subdivide(mesh, layout, error));
        return check_folds(mesh, error);
    }
    TRY(check_size(layout, error));
    TRY(travel_check(layout, positions, error));
    Status status = STATUS_FAILED;
    /* Arcs that graze each other can fold an element; smaller ones bulge less. */
    for (int attempt = 0; attempt < ATTEMPTS && status != STATUS_OK; attempt++) {
        mesher_free(*mesher);
        mesh_free(mesh);
        *mesher = new_mesher(layout);
        (*mesher)->sizing = sizing_create(layout, pow(1.5, attempt));
        status = mesh_parts(*mesher, error);
        if (status == STATUS_OK) {
            status = mesher_remesh(*mesher, positions, mesh, error);
        }
    }
    return status;
}

void mesher_free(Mesher *mesher)
{
    if (!mesher) {
        return;
    }
    for (int e = 0; e < mesher->layout->edges.count; e++) {
        free(mesher->divisions[e].points.items);
        free(mesher->divisions[e].fractions.items);
    }
    free(mesher->divisions);
    free(mesher->point_body);
    mesh_free(&mesher->parts);
    sizing_free(&mesher->sizing);
    free(mesher);
}
