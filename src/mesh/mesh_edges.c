/* Numbers a mesh's edges and pairs the periodic ones. */
#include "mesh/mesh.h"

static void pair_twins(const Mesh *mesh, const Layout *layout, MeshEdges *edges)
{
    IntList paired = {0};
    for (int e = 0; e < edges->list.count; e++) {
        const LayoutEdge *source = mesh_edge_source(mesh, layout, &edges->list.items[e]);
        if (source && source->twin >= 0) {
            PUSH(paired, e);
        }
    }
    for (int i = 0; i < paired.count; i++) {
        MeshEdge *edge = &edges->list.items[paired.items[i]];
        const LayoutEdge *source = mesh_edge_source(mesh, layout, edge);
        if (source->periodicity < 0) {
            continue;
        }
        const Periodicity *periodicity = &layout->drawing->periodicities[source->periodicity];
        Vec2 image = joint_move(&periodicity->joint, periodicity->period,
                                mesh->points.items[mesh_edge_vertex(mesh, edge, 0)]);
        double least = INFINITY;
        for (int j = 0; j < paired.count; j++) {
            const MeshEdge *other = &edges->list.items[paired.items[j]];
            double miss = vec2_distance(image, mesh->points.items[mesh_edge_vertex(mesh, other, 1)]);
            if (miss < least && mesh_edge_source(mesh, layout, other) == &layout->edges.items[source->twin]) {
                least = miss;
                edge->twin = paired.items[j];
            }
        }
        if (edge->twin >= 0) {
            edges->list.items[edge->twin].twin = paired.items[i];
        }
    }
    free(paired.items);
}

MeshEdges mesh_edges(const Mesh *mesh, const Layout *layout)
{
    MeshEdges edges = {.of_triangle = memory_zeroed(mesh->triangles.count, sizeof *edges.of_triangle)};
    edges.list.items = NEW(MeshEdge, edges.list.capacity = 3 * mesh->triangles.count);
    int *last_from = ints_filled(mesh->points.count, -1); /* lists of the edges that start at each point */
    int *earlier = NEW(int, 3L * mesh->triangles.count);
    for (int t = 0; t < mesh->triangles.count; t++) {
        for (int side = 0; side < 3; side++) {
            int from = mesh->triangles.items[t].vertex[side];
            int e = last_from[mesh->triangles.items[t].vertex[(side + 1) % 3]];
            while (e >= 0 && mesh_edge_vertex(mesh, &edges.list.items[e], 1) != from) {
                e = earlier[e];
            }
            if (e >= 0) {
                edges.list.items[e].triangle[1] = t;
            } else {
                e = PUSH(edges.list, (MeshEdge){{t, -1}, side, -1});
                earlier[e] = last_from[from];
                last_from[from] = e;
            }
            edges.of_triangle[t][side] = e;
        }
    }
    free(last_from);
    free(earlier);
    pair_twins(mesh, layout, &edges);
    return edges;
}

void mesh_edges_free(MeshEdges *edges)
{
    free(edges->list.items);
    free(edges->of_triangle);
    *edges = (MeshEdges){0};
}
