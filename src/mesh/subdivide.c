#include "mesh/subdivide.h"

/* One triangle being cut. Its lattice has the points (i, j) with i + j <= divisions. */
typedef struct {
    Mesh *mesh;
    Triangle parent;
    int divisions;
    int *lattice;
    Mesh *result; /* only its triangles */
} Cutter;

typedef struct {
    int i, j;
} Place;

static int *lattice_point(const Cutter *cutter, Place place)
{
    return &cutter->lattice[place.j * (cutter->divisions + 1) + place.i];
}

static Vec2 position_of(const Cutter *cutter, double i, double j)
{
    return mesh_map(cutter->mesh, &cutter->parent, (Vec2){i / cutter->divisions, j / cutter->divisions}).at;
}

static bool lies_on_side(const Cutter *cutter, Place place, int side)
{
    int distances[3] = {place.j, cutter->divisions - place.i - place.j, place.i};
    return distances[side] == 0;
}

/* `cuts` has the first of the points within each of the mesh's edges. */
static void fill_lattice(const Cutter *cutter, const MeshEdges *edges, int triangle, const int *cuts)
{
    int n = cutter->divisions;
    for (int side = 0; side < 3; side++) {
        int edge = edges->of_triangle[triangle][side];
        bool forwards = edges->list.items[edge].triangle[0] == triangle;
        for (int k = 0; k < n; k++) {
            Place places[3] = {{k, 0}, {n - k, k}, {0, n - k}};
            *lattice_point(cutter, places[side]) =
                k == 0 ? cutter->parent.vertex[side] : cuts[edge] + (forwards ? k : n - k) - 1;
        }
    }
    for (int j = 1; j < n; j++) {
        for (int i = 1; i + j < n; i++) {
            Vec2 point = position_of(cutter, i, j);
            *lattice_point(cutter, (Place){i, j}) = PUSH(cutter->mesh->points, point);
        }
    }
}

static void add_child(const Cutter *cutter, const Place *corners)
{
    const Triangle *parent = &cutter->parent;
    Triangle child = {.layout_edge = {-1, -1, -1}, .part = parent->part};
    for (int k = 0; k < 3; k++) {
        Place from = corners[k];
        Place to = corners[(k + 1) % 3];
        child.vertex[k] = *lattice_point(cutter, from);
        if (lies_on_side(cutter, from, k) && lies_on_side(cutter, to, k)) {
            child.layout_edge[k] = parent->layout_edge[k];
            child.sweep[k] = parent->sweep[k] / cutter->divisions;
        } else if (triangle_is_curved(parent)) {
            const Vec2 *points = cutter->mesh->points.items;
            Vec2 middle = position_of(cutter, (from.i + to.i) / 2.0, (from.j + to.j) / 2.0);
            child.sweep[k] =
                curve_through(points[child.vertex[k]], middle, points[*lattice_point(cutter, to)]).sweep;
        }
    }
    PUSH(cutter->result->triangles, child);
}

void mesh_subdivide(Mesh *mesh, const Layout *layout, int divisions)
{
    if (divisions == 1) {
        return;
    }
    MeshEdges edges = mesh_edges(mesh, layout);
    int *cuts = NEW(int, edges.list.count);
    for (int e = 0; e < edges.list.count; e++) {
        Curve curve = mesh_edge_curve(mesh, &edges.list.items[e]);
        cuts[e] = mesh->points.count;
        for (int k = 1; k < divisions; k++) {
            PUSH(mesh->points, curve_point(&curve, (double)k / divisions));
        }
    }
    Mesh result = {0};
    int *lattice = NEW(int, (divisions + 1L) * (divisions + 1));
    for (int t = 0; t < mesh->triangles.count; t++) {
        Cutter cutter = {mesh, mesh->triangles.items[t], divisions, lattice, &result};
        fill_lattice(&cutter, &edges, t, cuts);
        for (int j = 0; j < divisions; j++) {
            for (int i = 0; i + j < divisions; i++) {
                add_child(&cutter, (Place[]){{i, j}, {i + 1, j}, {i, j + 1}});
                if (i + j + 1 < divisions) {
                    add_child(&cutter, (Place[]){{i + 1, j + 1}, {i, j + 1}, {i + 1, j}});
                }
            }
        }
    }
    free(mesh->triangles.items);
    mesh->triangles = result.triangles;
    free(lattice);
    free(cuts);
    mesh_edges_free(&edges);
}
