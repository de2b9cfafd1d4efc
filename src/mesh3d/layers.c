/* Each edge from a marked point to an unmarked one is cut. A tetrahedron then falls into two prisms, or a
 * prism and a tip, and prisms are split by the rule of Dompierre and others (1999): each four-sided face
 * takes the diagonal from its corner of least rank. */
#include "mesh3d/layers.h"

#include "base/disjoint.h"
#include "mesh3d/topology.h"

typedef struct {
    int point;
    long rank;
    double weights[4]; /* in the parent */
} Corner;

typedef struct {
    Mesh3d *mesh;
    Mesh3d result; /* only its tetrahedra */
    int *twins;    /* sets of the points that a periodicity makes one */
    bool *marked;
    int old_count;
    PairMap cuts;
    Tet parent;
} Grader;

static void add_child(Grader *grader, const Corner *a, const Corner *b, const Corner *c, const Corner *d)
{
    const Corner *corners[4] = {a, b, c, d};
    Vec3 along[3];
    for (int i = 0; i < 3; i++) {
        const double *to = corners[i + 1]->weights;
        along[i] = (Vec3){to[1] - a->weights[1], to[2] - a->weights[2], to[3] - a->weights[3]};
    }
    if (vec3_triple(along[0], along[1], along[2]) < 0) {
        corners[2] = d;
        corners[3] = c;
    }
    Tet child = {.part = grader->parent.part, .lane = grader->parent.lane};
    for (int e = 0; e < 6; e++) {
        const double *from = corners[TET_EDGES[e][0]]->weights;
        const double *to = corners[TET_EDGES[e][1]]->weights;
        for (int k = 0; k < 6; k++) {
            double share =
                (from[TET_EDGES[k][0]] - to[TET_EDGES[k][0]]) * (to[TET_EDGES[k][1]] - from[TET_EDGES[k][1]]);
            child.bulge[e] = vec3_step(child.bulge[e], share, grader->parent.bulge[k]);
        }
        child.vertex[e % 4] = corners[e % 4]->point;
    }
    PUSH(grader->result.tets, child);
}

/* Corner i of one end is joined to corner i + 3 of the other. */
static void add_prism(Grader *grader, const Corner *corners)
{
    int least = 0;
    for (int i = 1; i < 6; i++) {
        least = corners[i].rank < corners[least].rank ? i : least;
    }
    const Corner *v[6];
    for (int i = 0; i < 6; i++) {
        v[i] = &corners[(least + i) % 3 + 3 * ((least / 3 + i / 3) % 2)];
    }
    long first = v[1]->rank < v[5]->rank ? v[1]->rank : v[5]->rank;
    bool from_first = first < v[2]->rank && first < v[4]->rank;
    add_child(grader, v[0], v[1], v[2], from_first ? v[5] : v[4]);
    add_child(grader, v[0], from_first ? v[1] : v[2], v[5], v[4]);
    add_child(grader, v[0], v[4], v[5], v[3]);
}

/* Periodic twins rank alike, so that their faces are split alike. */
static Corner vertex_corner(const Grader *grader, int vertex)
{
    int point = grader->parent.vertex[vertex];
    Corner corner = {.point = point,
                     .rank = (long)disjoint_find(grader->twins, point) * grader->old_count + point};
    corner.weights[vertex] = 1;
    return corner;
}

static Corner cut_corner(Grader *grader, int a, int b)
{
    const Tet *parent = &grader->parent;
    Corner corner = {.point = grader->old_count +
                              pair_map_add(&grader->cuts, parent->vertex[a], parent->vertex[b])};
    corner.rank = (long)grader->old_count * grader->old_count + corner.point;
    corner.weights[b] = grader->marked[parent->vertex[a]] ? LAYER_RATIO : 1 - LAYER_RATIO;
    corner.weights[a] = 1 - corner.weights[b];
    if (corner.point == grader->mesh->points.count) {
        Vec3 at =
            mesh3d_map(grader->mesh, parent, (Vec3){corner.weights[1], corner.weights[2], corner.weights[3]})
                .at;
        PUSH(grader->mesh->points, at);
    }
    return corner;
}

static void cut_off_tip(Grader *grader, int tip)
{
    Corner corners[6];
    for (int i = 0; i < 3; i++) {
        corners[i] = cut_corner(grader, tip, TET_FACES[tip][i]);
        corners[i + 3] = vertex_corner(grader, TET_FACES[tip][i]);
    }
    Corner apex = vertex_corner(grader, tip);
    add_child(grader, &apex, &corners[0], &corners[1], &corners[2]);
    add_prism(grader, corners);
}

/* The prism along the edge between two vertices. */
static void cut_off_wedge(Grader *grader, const int *own, const int *others)
{
    Corner corners[6];
    for (long end = 0; end < 2; end++) {
        corners[3 * end] = vertex_corner(grader, own[end]);
        corners[3 * end + 1] = cut_corner(grader, own[end], others[0]);
        corners[3 * end + 2] = cut_corner(grader, own[end], others[1]);
    }
    add_prism(grader, corners);
}

static void split(Grader *grader)
{
    int groups[2][4];
    int counts[2] = {0, 0};
    for (int i = 0; i < 4; i++) {
        bool marked = grader->marked[grader->parent.vertex[i]];
        groups[marked][counts[marked]++] = i;
    }
    if (counts[0] == 2) {
        cut_off_wedge(grader, groups[0], groups[1]);
        cut_off_wedge(grader, groups[1], groups[0]);
    } else if (counts[0] == 1 || counts[1] == 1) {
        cut_off_tip(grader, groups[counts[1] == 1][0]);
    } else {
        PUSH(grader->result.tets, grader->parent);
    }
}

static int *twin_sets(const Mesh3d *mesh, const Drawing3d *drawing)
{
    int *sets = disjoint_create(mesh->points.count);
    if (drawing->periodicity_count > 0) {
        Topology topology = topology_create(mesh);
        TwinList twins = topology_twins(&topology, mesh, drawing);
        for (int i = 0; i < 3 * twins.count; i++) {
            disjoint_join(sets, twins.items[i / 3].vertices[i % 3], twins.items[i / 3].images[i % 3]);
        }
        free(twins.items);
        topology_free(&topology);
    }
    return sets;
}

/* Returns whether any point wants more. */
static bool add_layer(Mesh3d *mesh, const Drawing3d *drawing, const int *layers, int count, int layer)
{
    Grader grader = {.mesh = mesh,
                     .twins = twin_sets(mesh, drawing),
                     .marked = NEW(bool, mesh->points.count),
                     .old_count = mesh->points.count};
    bool wanted = false;
    for (int p = 0; p < count; p++) {
        grader.marked[disjoint_find(grader.twins, p)] |= layers[p] >= layer;
        wanted = wanted || layers[p] > layer;
    }
    for (int p = 0; p < count; p++) {
        grader.marked[p] = grader.marked[disjoint_find(grader.twins, p)];
    }
    for (int t = 0; t < mesh->tets.count; t++) {
        grader.parent = mesh->tets.items[t];
        split(&grader);
    }
    free(mesh->tets.items);
    mesh->tets = grader.result.tets;
    free(grader.twins);
    free(grader.marked);
    free(grader.cuts.entries);
    return wanted;
}

void mesh3d_grade(Mesh3d *mesh, const Drawing3d *drawing, const int *layers)
{
    int count = mesh->points.count;
    int layer = 1;
    while (add_layer(mesh, drawing, layers, count, layer)) {
        layer++;
    }
}
