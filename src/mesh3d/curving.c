#include "mesh3d/curving.h"

#include "mesh3d/topology.h"

/* An element that keeps less than this share of its Jacobian wants help, and below the next it is folded. */
static const double PINCHED = 0.3;
static const double FOLDED = 0.03;

typedef struct {
    Vec3 bulge;
    int sheet; /* that it lies within; -1 for none */
    bool fixed, active;
    Vec3 normal; /* of that sheet, if flat: it may bend across this */
    Vec3 pull;
    double stiffness;
} Bend;

static void copy_bends(Mesh3d *mesh, const Topology *topology, const Bend *bends)
{
    for (int i = 0; i < 6 * mesh->tets.count; i++) {
        mesh->tets.items[i / 6].bulge[i % 6] = bends[topology->links[i / 6].edges[i % 6]].bulge;
    }
}

/* An edge may bend within a flat outer face. On any other face it is given. */
static Status take_surface(const Mesh3d *mesh, const Topology *topology, const Surface *surface,
                           const FacetList *facets, Bend *bends, Error *error)
{
    for (const Facet *facet = facets->items; facet < facets->items + facets->count; facet++) {
        Vec3 corners[3];
        facet_corners(mesh->points.items, facet, corners);
        if (topology_find_face(topology, facet->vertex) < 0) {
            return FAIL(error, "Gmsh could not fill the model with tetrahedra near (%.4g, %.4g, %.4g)",
                        corners[0].x, corners[0].y, corners[0].z);
        }
        const Sheet *sheet = &surface->sheets.items[facet->sheet];
        for (int side = 0; side < 3; side++) {
            Bend *bend = &bends[pair_map_find(&topology->edge_numbers, facet->vertex[side],
                                              facet->vertex[(side + 1) % 3])];
            Vec3 normal = vec3_unit(triangle3_area(corners));
            bool folds = bend->sheet >= 0 &&
                         (bend->sheet != facet->sheet || vec3_distance(normal, bend->normal) > 1e-6);
            bend->bulge = vec3_norm(facet->bulge[side]) > 0 ? facet->bulge[side] : bend->bulge;
            bend->fixed =
                bend->fixed || folds || sheet->cells[1] >= 0 || sheet->periodic || vec3_norm(bend->bulge) > 0;
            bend->sheet = facet->sheet;
            bend->normal = normal;
        }
    }
    return STATUS_OK;
}

/* The mean of grad(λi λj) · grad(λk λl) over a tetrahedron, times 20. */
static double bubble_stiffness(const Vec3 *gradients, const int *first, const int *second)
{
    double sum = 0;
    for (int i = 0; i < 4; i++) {
        int same = first[1 - i / 2] == second[1 - i % 2];
        sum += (1 + same) * vec3_dot(gradients[first[i / 2]], gradients[second[i % 2]]);
    }
    return sum;
}

static void add_pulls(const Mesh3d *mesh, const Topology *topology, int tet, double weight, Bend *bends)
{
    const int *edges = topology->links[tet].edges;
    Vec3 gradients[4];
    mesh3d_gradients(mesh->points.items, &mesh->tets.items[tet], gradients);
    for (int e = 0; e < 6; e++) {
        Bend *bend = &bends[edges[e]];
        for (int k = 0; k < 6 && bend->active; k++) {
            double entry = weight * bubble_stiffness(gradients, TET_EDGES[e], TET_EDGES[k]);
            bend->pull = vec3_step(bend->pull, -entry, bends[edges[k]].bulge);
            bend->stiffness += k == e ? entry : 0;
        }
    }
}

/* Damped Jacobi sweeps towards the least weighted square of the bulges' gradient. In a thin gap that makes
 * an edge bend as the two faces do. */
static void relax(const Mesh3d *mesh, const Topology *topology, const double *weights, Bend *bends)
{
    enum { SWEEPS = 12 };
    IntList near = {0};
    for (int tet = 0; tet < mesh->tets.count; tet++) {
        bool active = false;
        for (int e = 0; e < 6; e++) {
            active = active || bends[topology->links[tet].edges[e]].active;
        }
        if (active) {
            PUSH(near, tet);
        }
    }
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        for (int i = 0; i < near.count; i++) {
            add_pulls(mesh, topology, near.items[i], weights[near.items[i]], bends);
        }
        for (int i = 0; i < 6 * near.count; i++) {
            Bend *bend = &bends[topology->links[near.items[i / 6]].edges[i % 6]];
            if (bend->stiffness > 0) {
                bend->bulge =
                    vec3_step(bend->bulge, 0.5 / bend->stiffness, vec3_across(bend->pull, bend->normal));
                bend->pull = (Vec3){0};
                bend->stiffness = 0;
            }
        }
    }
    free(near.items);
}

static void ease_pinches(Mesh3d *mesh, const Topology *topology, Bend *bends)
{
    enum { ROUNDS = 8 };
    double *weights = NEW(double, mesh->tets.count);
    bool pinched = true;
    for (int round = 0; round < ROUNDS && pinched; round++) {
        pinched = false;
        for (int tet = 0; tet < mesh->tets.count; tet++) {
            weights[tet] = greater(weights[tet], 1);
            if (mesh3d_straightness(mesh, &mesh->tets.items[tet]) > PINCHED) {
                continue;
            }
            pinched = true;
            weights[tet] *= 2;
            for (int e = 0; e < 6; e++) {
                Bend *bend = &bends[topology->links[tet].edges[e]];
                bend->active = !bend->fixed;
            }
        }
        relax(mesh, topology, weights, bends);
        copy_bends(mesh, topology, bends);
    }
    free(weights);
}

Status mesh3d_curve(Mesh3d *mesh, const Surface *surface, const FacetList *facets, Error *error)
{
    Topology topology = topology_create(mesh);
    Bend *bends = NEW(Bend, topology.edges.count);
    for (int e = 0; e < topology.edges.count; e++) {
        bends[e].sheet = -1;
    }
    Status status = take_surface(mesh, &topology, surface, facets, bends, error);
    if (status == STATUS_OK) {
        copy_bends(mesh, &topology, bends);
        ease_pinches(mesh, &topology, bends);
    }
    free(bends);
    topology_free(&topology);
    return status;
}

void mesh3d_unfold(Mesh3d *mesh)
{
    for (int round = 0, count = 1; count > 0; round++) {
        PairMap eased = {0};
        for (const Tet *tet = mesh->tets.items; tet < mesh->tets.items + mesh->tets.count; tet++) {
            for (int e = mesh3d_straightness(mesh, tet) > FOLDED ? 6 : 0; e < 6; e++) {
                pair_map_add(&eased, tet->vertex[TET_EDGES[e][0]], tet->vertex[TET_EDGES[e][1]]);
            }
        }
        count = eased.count;
        for (int i = 0; i < 6 * mesh->tets.count && count > 0; i++) {
            Tet *tet = &mesh->tets.items[i / 6];
            if (pair_map_find(&eased, tet->vertex[TET_EDGES[i % 6][0]], tet->vertex[TET_EDGES[i % 6][1]]) >=
                0) {
                tet->bulge[i % 6] = vec3_scale(tet->bulge[i % 6], round < 10 ? 0.7 : 0);
            }
        }
        free(eased.entries);
    }
}
