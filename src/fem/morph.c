/* A point on an edge keeps its place along that edge. The others follow by Laplace's equation. */
#include "fem/morph.h"

#include "fem/laplace.h"
#include "mesh/travel.h"

static const double LEAST_QUALITY = 0.25; /* that an element keeps, as a share */

Status morph_check_layouts(const Layout *from, const Layout *to, Error *error)
{
    bool alike = from->edges.count == to->edges.count &&
                 from->drawing->part_count == to->drawing->part_count &&
                 from->drawing->body_count == to->drawing->body_count;
    for (int e = 0; e < from->edges.count && alike; e++) {
        const LayoutEdge *a = &from->edges.items[e];
        const LayoutEdge *b = &to->edges.items[e];
        alike = a->from == b->from && a->to == b->to && a->left == b->left && a->right == b->right &&
                a->body == b->body && a->twin == b->twin && (a->curve.sweep == 0) == (b->curve.sweep == 0);
    }
    return alike ? STATUS_OK
                 : FAIL(error,
                        "the model that it is `like` must have the same regions, with the same corners and "
                        "contacts, in the same order");
}

static void move_edges(Mesh *mesh, const Layout *from, const Layout *to, const double *positions,
                       double *shifts)
{
    for (int i = 0; i < 3 * mesh->triangles.count; i++) {
        Triangle *triangle = &mesh->triangles.items[i / 3];
        int edge = triangle->layout_edge[i % 3];
        if (edge < 0) {
            continue;
        }
        Curve before = travel_place_edge(from, &from->edges.items[edge], positions);
        Curve after = travel_place_edge(to, &to->edges.items[edge], positions);
        triangle->sweep[i % 3] *= before.sweep != 0 ? after.sweep / before.sweep : 1;
        for (int end = 0; end < 2; end++) {
            int point = triangle->vertex[(i + end) % 3];
            double along = curve_nearest(&before, mesh->points.items[point]);
            Vec2 shift = vec2_sub(curve_point(&after, along), curve_point(&before, along));
            shifts[point] = shift.x;
            shifts[mesh->points.count + point] = shift.y;
        }
    }
}

/* Small elements are the stiffer, so that those round a corner move as one. */
static Status spread(const Mesh *mesh, double *shifts, Error *error)
{
    Laplace laplace = {.size = 3};
    for (int t = 0; t < mesh->triangles.count; t++) {
        const Triangle *triangle = &mesh->triangles.items[t];
        Vec2 sides[3];
        for (int i = 0; i < 3; i++) {
            sides[i] = vec2_sub(mesh->points.items[triangle->vertex[(i + 2) % 3]],
                                mesh->points.items[triangle->vertex[(i + 1) % 3]]);
            PUSH(laplace.nodes, triangle->vertex[i]);
        }
        for (int i = 0; i < 9; i++) {
            PUSH(laplace.matrices, vec2_dot(sides[i / 3], sides[i % 3]) / fabs(mesh_area(mesh, triangle)) /
                                       sqrt(vec2_dot(sides[0], sides[0]) + vec2_dot(sides[1], sides[1]) +
                                            vec2_dot(sides[2], sides[2])));
        }
    }
    return laplace_solve(&laplace, mesh->points.count, shifts, error);
}

static Status check_qualities(const Mesh *mesh, const double *before, Error *error)
{
    for (int t = 0; t < mesh->triangles.count; t++) {
        if (!(mesh_quality(mesh, &mesh->triangles.items[t]) > LEAST_QUALITY * before[t])) {
            Vec2 at = mesh->points.items[mesh->triangles.items[t].vertex[0]];
            return FAIL(
                error,
                "near (%.4g, %.4g) the model is too far from the one that it is `like` to take its mesh",
                at.x, at.y);
        }
    }
    return STATUS_OK;
}

Status morph_mesh(Mesh *mesh, const Layout *from, const Layout *to, const double *positions, Error *error)
{
    int count = mesh->points.count;
    double *shifts = NEW(double, 2L * count);
    double *qualities = NEW(double, mesh->triangles.count);
    for (int i = 0; i < 3 * mesh->triangles.count; i++) {
        int point = mesh->triangles.items[i / 3].vertex[i % 3];
        shifts[point] = shifts[count + point] = NAN;
    }
    for (int t = 0; t < mesh->triangles.count; t++) {
        qualities[t] = mesh_quality(mesh, &mesh->triangles.items[t]);
    }
    move_edges(mesh, from, to, positions, shifts);
    Status status = spread(mesh, shifts, error);
    if (status == STATUS_OK) {
        status = spread(mesh, shifts + count, error);
    }
    if (status == STATUS_OK) {
        for (int p = 0; p < count; p++) {
            mesh->points.items[p] = vec2_add(mesh->points.items[p], (Vec2){shifts[p], shifts[count + p]});
        }
        status = check_qualities(mesh, qualities, error);
    }
    free(shifts);
    free(qualities);
    return status;
}
