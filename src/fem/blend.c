/* Solves div(k grad w) = 0 with linear elements. With k inversely as an element's area, the small
 * ones at corners stay nearly rigid, and their errors stay out of the force. */
#include "fem/blend.h"

#include "base/disjoint.h"
#include "linear/mumps.h"

typedef struct {
    const Mesh *mesh;
    int *unknown; /* of each point, or -1 */
    int unknown_count;
    double *weights;
} Blend;

static void fix_rim(const Mesh *mesh, const MeshEdges *edges, const Layout *layout, const bool *sliding,
                    double *weights)
{
    for (int e = 0; e < edges->list.count; e++) {
        const MeshEdge *edge = &edges->list.items[e];
        const LayoutEdge *source = mesh_edge_source(mesh, layout, edge);
        for (int end = 0; end < 2 && edge->triangle[1] < 0; end++) {
            if (!sliding[source - layout->edges.items]) {
                weights[mesh_edge_vertex(mesh, edge, end)] = 0;
            }
        }
    }
}

static void fix_parts(const Mesh *mesh, const Layout *layout, const BlendRole *roles, BlendRole role,
                      double *weights)
{
    for (int t = 0; t < mesh->triangles.count; t++) {
        const Triangle *triangle = &mesh->triangles.items[t];
        for (int i = 0; i < 3; i++) {
            int hollow = mesh_hollow_beyond(layout, triangle, i);
            if ((triangle->part >= 0 && roles[triangle->part] == role) ||
                (hollow >= 0 && roles[hollow] == role)) {
                weights[triangle->vertex[i]] = weights[triangle->vertex[(i + 1) % 3]] = role == BLEND_MOVED;
            }
        }
    }
}

/* Periodic twins share a weight. Free points still have NaN. */
static void number_points(Blend *blend, const MeshEdges *edges)
{
    const Mesh *mesh = blend->mesh;
    int *sets = disjoint_create(mesh->points.count);
    for (int e = 0; e < edges->list.count; e++) {
        const MeshEdge *edge = &edges->list.items[e];
        if (edge->twin >= 0) {
            disjoint_join(sets, mesh_edge_vertex(mesh, edge, 0),
                          mesh_edge_vertex(mesh, &edges->list.items[edge->twin], 1));
        }
    }
    for (int p = 0; p < mesh->points.count; p++) {
        double *shared = &blend->weights[disjoint_find(sets, p)];
        *shared = fmax(*shared, blend->weights[p]);
    }
    for (int p = 0; p < mesh->points.count; p++) {
        int first = disjoint_find(sets, p);
        blend->weights[p] = blend->weights[first];
        if (first == p) {
            blend->unknown[p] = isnan(blend->weights[p]) ? blend->unknown_count++ : -1;
        } else {
            blend->unknown[p] = blend->unknown[first];
        }
    }
    free(sets);
}

static void add_triangle(const Blend *blend, const Triangle *triangle, const Pattern *pattern, double *values,
                         double *load)
{
    Vec2 sides[3];
    for (int i = 0; i < 3; i++) {
        const Vec2 *points = blend->mesh->points.items;
        sides[i] = vec2_sub(points[triangle->vertex[(i + 2) % 3]], points[triangle->vertex[(i + 1) % 3]]);
    }
    double area = fabs(mesh_area(blend->mesh, triangle));
    double stiffness = 1 / square(area);
    for (int i = 0; i < 3; i++) {
        int row = blend->unknown[triangle->vertex[i]];
        for (int j = 0; j < 3 && row >= 0; j++) {
            int column = blend->unknown[triangle->vertex[j]];
            double entry = stiffness * vec2_dot(sides[i], sides[j]);
            if (column < 0) {
                load[row] -= entry * blend->weights[triangle->vertex[j]];
            } else if (column >= row) {
                values[pattern_find(pattern, row, column)] += entry;
            }
        }
    }
}

static Pattern make_pattern(const Blend *blend)
{
    Cliques cliques = {0};
    for (int t = 0; t < blend->mesh->triangles.count; t++) {
        const int *vertex = blend->mesh->triangles.items[t].vertex;
        int members[3] = {blend->unknown[vertex[0]], blend->unknown[vertex[1]], blend->unknown[vertex[2]]};
        cliques_add(&cliques, members, 3);
    }
    Pattern pattern = pattern_create(blend->unknown_count, &cliques);
    cliques_free(&cliques);
    return pattern;
}

static Status solve(const Blend *blend, Error *error)
{
    Pattern pattern = make_pattern(blend);
    double *values = NEW(double, pattern_entries(&pattern));
    double *load = NEW(double, blend->unknown_count);
    for (int t = 0; t < blend->mesh->triangles.count; t++) {
        add_triangle(blend, &blend->mesh->triangles.items[t], &pattern, values, load);
    }
    Mumps *mumps = NULL;
    Status status = mumps_create(&pattern, SCALAR_REAL, NULL, &mumps, error);
    if (status == STATUS_OK) {
        status = mumps_factorise(mumps, values, error);
    }
    if (status == STATUS_OK) {
        status = mumps_solve(mumps, 1, load, error);
    }
    for (int p = 0; p < blend->mesh->points.count; p++) {
        blend->weights[p] = blend->unknown[p] >= 0 ? load[blend->unknown[p]] : blend->weights[p];
    }
    mumps_free(mumps);
    free(load);
    free(values);
    pattern_free(&pattern);
    return status;
}

Status blend_solve(const Mesh *mesh, const MeshEdges *edges, const Layout *layout, const BlendRole *roles,
                   const bool *sliding, double *weights, Error *error)
{
    ZERO(weights, mesh->points.count); /* for points within hollow parts */
    for (int i = 0; i < 3 * mesh->triangles.count; i++) {
        weights[mesh->triangles.items[i / 3].vertex[i % 3]] = NAN;
    }
    fix_rim(mesh, edges, layout, sliding, weights);
    fix_parts(mesh, layout, roles, BLEND_STILL, weights);
    fix_parts(mesh, layout, roles, BLEND_MOVED, weights);
    Blend blend = {mesh, NEW(int, mesh->points.count), 0, weights};
    number_points(&blend, edges);
    Status status = solve(&blend, error);
    free(blend.unknown);
    return status;
}
