/* A tetrahedron is halved at one edge after another. All take their edges in one order, so neighbours split
 * their common face alike. A child is an exact piece of its curved parent. */
#include "mesh3d/cutting.h"

#include "base/disjoint.h"
#include "mesh3d/topology.h"

typedef struct {
    int point;
    double weights[4]; /* in the parent */
} Corner;

/* Of one edge of the parent. */
typedef struct {
    int ends[2];   /* its vertices */
    long ranks[2]; /* of those, the greater first */
    Corner corner;
} Cut;

typedef struct {
    Mesh3d *mesh;
    const CutRule *rule;
    Mesh3d result; /* only its tetrahedra */
    int old_count;
    PairMap numbers;
    Tet parent;
    int cut_count;
    Cut cuts[6];
} Cutter;

int *mesh3d_twin_sets(const Mesh3d *mesh, const Drawing3d *drawing)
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

static void add_child(Cutter *cutter, const Corner *given)
{
    const Corner *corners[4] = {&given[0], &given[1], &given[2], &given[3]};
    Vec3 along[3];
    for (int i = 0; i < 3; i++) {
        const double *to = corners[i + 1]->weights;
        along[i] = (Vec3){to[1] - given->weights[1], to[2] - given->weights[2], to[3] - given->weights[3]};
    }
    if (vec3_triple(along[0], along[1], along[2]) < 0) {
        corners[2] = &given[3];
        corners[3] = &given[2];
    }
    Tet child = {.part = cutter->parent.part, .lane = cutter->parent.lane, .skin = cutter->parent.skin};
    for (int e = 0; e < 6; e++) {
        const double *from = corners[TET_EDGES[e][0]]->weights;
        const double *to = corners[TET_EDGES[e][1]]->weights;
        for (int k = 0; k < 6; k++) {
            double share =
                (from[TET_EDGES[k][0]] - to[TET_EDGES[k][0]]) * (to[TET_EDGES[k][1]] - from[TET_EDGES[k][1]]);
            child.bulge[e] = vec3_step(child.bulge[e], share, cutter->parent.bulge[k]);
        }
        child.vertex[e % 4] = corners[e % 4]->point;
    }
    PUSH(cutter->result.tets, child);
}

/* Corner i is still the parent's vertex i, unless a cut has taken its place. */
static void split(Cutter *cutter, const Corner *corners, int next)
{
    if (next == cutter->cut_count) {
        add_child(cutter, corners);
        return;
    }
    const Cut *cut = &cutter->cuts[next];
    if (corners[cut->ends[0]].point >= cutter->old_count ||
        corners[cut->ends[1]].point >= cutter->old_count) {
        split(cutter, corners, next + 1);
        return;
    }
    for (int end = 0; end < 2; end++) {
        Corner half[4];
        COPY(half, corners, 4);
        half[cut->ends[end]] = cut->corner;
        split(cutter, half, next + 1);
    }
}

/* Periodic twins rank alike, so that their faces are split alike. */
static long rank_of(const Cutter *cutter, int point)
{
    return (long)disjoint_find(cutter->rule->twins, point) * cutter->old_count + point;
}

static int compare_cuts(const void *first, const void *second)
{
    const long *a = ((const Cut *)first)->ranks;
    const long *b = ((const Cut *)second)->ranks;
    int decider = a[0] == b[0];
    return (a[decider] < b[decider]) - (a[decider] > b[decider]);
}

static void consider_edge(Cutter *cutter, int edge)
{
    const Tet *parent = &cutter->parent;
    bool rising = rank_of(cutter, parent->vertex[TET_EDGES[edge][0]]) <
                  rank_of(cutter, parent->vertex[TET_EDGES[edge][1]]);
    Cut cut = {.ends = {TET_EDGES[edge][rising], TET_EDGES[edge][!rising]}};
    int from = parent->vertex[cut.ends[0]];
    int to = parent->vertex[cut.ends[1]];
    double share = cutter->rule->share(cutter->rule->context, from, to);
    if (share == 0) {
        return;
    }
    cut.ranks[0] = rank_of(cutter, from);
    cut.ranks[1] = rank_of(cutter, to);
    cut.corner.point = cutter->old_count + pair_map_add(&cutter->numbers, from, to);
    double *weights = cut.corner.weights;
    weights[cut.ends[0]] = 1 - share;
    weights[cut.ends[1]] = share;
    if (cut.corner.point == cutter->mesh->points.count) {
        Vec3 at = mesh3d_map(cutter->mesh, parent, (Vec3){weights[1], weights[2], weights[3]}).at;
        PUSH(cutter->mesh->points, at);
    }
    cutter->cuts[cutter->cut_count++] = cut;
}

void mesh3d_cut(Mesh3d *mesh, const CutRule *rule)
{
    Cutter cutter = {.mesh = mesh, .rule = rule, .old_count = mesh->points.count};
    for (int t = 0; t < mesh->tets.count; t++) {
        cutter.parent = mesh->tets.items[t];
        cutter.cut_count = 0;
        for (int edge = 0; edge < 6; edge++) {
            consider_edge(&cutter, edge);
        }
        qsort(cutter.cuts, (size_t)cutter.cut_count, sizeof *cutter.cuts, compare_cuts);
        Corner corners[4] = {0};
        for (int i = 0; i < 4; i++) {
            corners[i].point = cutter.parent.vertex[i];
            corners[i].weights[i] = 1;
        }
        split(&cutter, corners, 0);
    }
    free(mesh->tets.items);
    mesh->tets = cutter.result.tets;
    free(cutter.numbers.entries);
}
