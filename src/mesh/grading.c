#include "mesh/grading.h"

#include "mesh/split.h"

static const double SKIN_RATIO = 0.35;

/* How many layers an edge wants towards each of its ends. */
typedef struct {
    int towards[2];
} Layers;

typedef void (*Planner)(const Mesh *mesh, const Layout *layout, const MeshEdges *edges, const void *context,
                        Layers *layers);

static void agree_with_twins(const MeshEdges *edges, Layers *layers)
{
    for (int e = 0; e < edges->list.count; e++) {
        int twin = edges->list.items[e].twin;
        for (int end = 0; end < 2 && twin >= 0; end++) {
            if (layers[twin].towards[1 - end] < layers[e].towards[end]) {
                layers[e].towards[end] = layers[twin].towards[1 - end];
            }
        }
    }
}

/* An edge can shrink towards one end only, so the first pass halves those that want both. */
static void grade(Mesh *mesh, const Layout *layout, Planner plan, const void *context, double ratio)
{
    for (int pass = 0; pass < 2; pass++) {
        MeshEdges edges = mesh_edges(mesh, layout);
        Layers *layers = NEW(Layers, edges.list.count);
        Cuts *cuts = NEW(Cuts, edges.list.count);
        plan(mesh, layout, &edges, context, layers);
        agree_with_twins(&edges, layers);
        for (int e = 0; e < edges.list.count; e++) {
            const int *towards = layers[e].towards;
            int end = towards[1] > 0;
            cuts[e] = pass == 0 ? (Cuts){towards[0] > 0 && towards[1] > 0, 0.5, 0}
                                : (Cuts){towards[end], ratio, end};
        }
        mesh_split(mesh, &edges, cuts);
        free(cuts);
        free(layers);
        mesh_edges_free(&edges);
    }
}

static void plan_corners(const Mesh *mesh, const Layout *layout, const MeshEdges *edges, const void *context,
                         Layers *layers)
{
    const int *levels = context;
    for (int e = 0; e < edges->list.count; e++) {
        for (int end = 0; end < 2; end++) {
            int vertex = mesh_edge_vertex(mesh, &edges->list.items[e], end);
            layers[e].towards[end] = vertex < layout->vertices.count ? levels[vertex] : 0;
        }
    }
}

void mesh_grade_corners(Mesh *mesh, const Layout *layout, const Sizing *sizing)
{
    grade(mesh, layout, plan_corners, sizing->corner_levels, sizing->corner_ratio);
}

static bool is_surface(const Mesh *mesh, const Layout *layout, const MeshEdge *edge)
{
    const LayoutEdge *source = mesh_edge_source(mesh, layout, edge);
    return source && !layout_edge_is_seam(layout, source);
}

static void plan_skins(const Mesh *mesh, const Layout *layout, const MeshEdges *edges, const void *context,
                       Layers *layers)
{
    (void)context;
    bool *on_surface = NEW(bool, mesh->points.count);
    for (int e = 0; e < edges->list.count; e++) {
        for (int end = 0; end < 2 && is_surface(mesh, layout, &edges->list.items[e]); end++) {
            on_surface[mesh_edge_vertex(mesh, &edges->list.items[e], end)] = true;
        }
    }
    for (int e = 0; e < edges->list.count; e++) {
        const MeshEdge *edge = &edges->list.items[e];
        int part = mesh->triangles.items[edge->triangle[0]].part;
        if (part < 0 || is_surface(mesh, layout, edge)) {
            continue;
        }
        Curve curve = mesh_edge_curve(mesh, edge);
        double excess = 0.9999 * curve_length(&curve) / layout->drawing->parts[part].skin;
        int count = excess > 1 ? (int)ceil(-log(excess) / log(SKIN_RATIO)) : 0;
        for (int end = 0; end < 2; end++) {
            layers[e].towards[end] = on_surface[mesh_edge_vertex(mesh, edge, end)] ? count : 0;
        }
    }
    free(on_surface);
}

void mesh_grade_skins(Mesh *mesh, const Layout *layout)
{
    bool wanted = false;
    for (int p = 0; p < layout->drawing->part_count; p++) {
        wanted = wanted || isfinite(layout->drawing->parts[p].skin);
    }
    if (wanted) {
        grade(mesh, layout, plan_skins, NULL, SKIN_RATIO);
    }
}
