/* Solves div(k grad w) = 0 with linear elements. With k inversely as an element's area, the small
 * ones at corners stay nearly rigid, and their errors stay out of the force. */
#include "fem/blend.h"

#include "base/disjoint.h"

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

static int *twin_sets(const Mesh *mesh, const MeshEdges *edges)
{
    int *sets = disjoint_create(mesh->points.count);
    for (int e = 0; e < edges->list.count; e++) {
        const MeshEdge *edge = &edges->list.items[e];
        if (edge->twin >= 0) {
            disjoint_join(sets, mesh_edge_vertex(mesh, edge, 0),
                          mesh_edge_vertex(mesh, &edges->list.items[edge->twin], 1));
        }
    }
    return sets;
}

static void add_triangle(const Mesh *mesh, const Triangle *triangle, int *sets, Laplace *laplace)
{
    Vec2 sides[3];
    for (int i = 0; i < 3; i++) {
        const Vec2 *points = mesh->points.items;
        sides[i] = vec2_sub(points[triangle->vertex[(i + 2) % 3]], points[triangle->vertex[(i + 1) % 3]]);
    }
    double stiffness = 1 / square(mesh_area(mesh, triangle));
    for (int i = 0; i < 3; i++) {
        PUSH(laplace->nodes, disjoint_find(sets, triangle->vertex[i]));
        for (int j = 0; j < 3; j++) {
            PUSH(laplace->matrices, stiffness * vec2_dot(sides[i], sides[j]));
        }
    }
}

Status blend_solve_shared(Laplace *laplace, int *sets, int count, double *weights, Error *error)
{
    for (int p = 0; p < count; p++) {
        int first = disjoint_find(sets, p);
        weights[first] = fmax(weights[first], weights[p]);
        weights[p] = first == p ? weights[p] : 0;
    }
    Status status = laplace_solve(laplace, count, weights, error);
    for (int p = 0; p < count; p++) {
        weights[p] = weights[disjoint_find(sets, p)];
    }
    free(sets);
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
    int *sets = twin_sets(mesh, edges);
    Laplace laplace = {.size = 3};
    for (int t = 0; t < mesh->triangles.count; t++) {
        add_triangle(mesh, &mesh->triangles.items[t], sets, &laplace);
    }
    return blend_solve_shared(&laplace, sets, mesh->points.count, weights, error);
}
