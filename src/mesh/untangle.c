#include "mesh/untangle.h"

/* A triangle whose curves take it below this share of its straight quality wants help. */
static const double PINCHED = 0.2;

static double share_kept(const Mesh *mesh, const Triangle *triangle)
{
    Triangle straight = *triangle;
    ZERO(straight.sweep, 3);
    return mesh_quality(mesh, triangle) / mesh_quality(mesh, &straight);
}

/* Bends an inner edge as far as suits the worse of its two triangles best. */
static void bend(Mesh *mesh, const MeshEdges *edges, int index)
{
    const MeshEdge *edge = &edges->list.items[index];
    Triangle *first = &mesh->triangles.items[edge->triangle[0]];
    Triangle *second = &mesh->triangles.items[edge->triangle[1]];
    double best = lesser(share_kept(mesh, first), share_kept(mesh, second));
    if (best > PINCHED) {
        return;
    }
    double *facing = second->sweep;
    double most = 0;
    for (int side = 0; side < 3; side++) {
        facing = edges->of_triangle[edge->triangle[1]][side] == index ? &second->sweep[side] : facing;
        most = greater(most, greater(fabs(first->sweep[side]), fabs(second->sweep[side])));
    }
    double chosen = first->sweep[edge->side];
    for (int eighths = -8; eighths <= 8; eighths++) {
        first->sweep[edge->side] = most * eighths / 8;
        *facing = -first->sweep[edge->side];
        double kept = lesser(share_kept(mesh, first), share_kept(mesh, second));
        if (kept > best + 1e-3) { /* by a margin, so that round-off cannot choose as a body moves */
            best = kept;
            chosen = first->sweep[edge->side];
        }
    }
    first->sweep[edge->side] = chosen;
    *facing = -chosen;
}

void mesh_untangle(Mesh *mesh, const Layout *layout)
{
    MeshEdges edges = mesh_edges(mesh, layout);
    for (int i = 0; i < 2 * edges.list.count; i++) { /* twice, since a bend can pinch the next triangle */
        const MeshEdge *edge = &edges.list.items[i % edges.list.count];
        if (!mesh_edge_source(mesh, layout, edge) && edge->triangle[1] >= 0) {
            bend(mesh, &edges, i % edges.list.count);
        }
    }
    mesh_edges_free(&edges);
}
