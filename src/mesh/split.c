#include "mesh/split.h"

enum { MOST_CUTS = 16 };

/* A point on the rim of the triangle being split. */
typedef struct {
    int point;
    Vec2 reference;
    double along[3]; /* its fraction of each side that it lies on; -1 for the others */
} RimPoint;

/* One side's points, from end to end. */
typedef struct {
    int count;
    RimPoint points[MOST_CUTS + 2];
} Chain;

typedef struct {
    const Mesh *mesh;
    Triangle parent;
    Mesh *result; /* only its triangles */
} Splitter;

/* The fraction of the way along the edge of its cut number `i`, counted from the edge's start. */
static double cut_fraction(const Cuts *cuts, int i)
{
    return cuts->end == 0 ? pow(cuts->ratio, cuts->count - i) : 1 - pow(cuts->ratio, i + 1);
}

static RimPoint rim_point(int point, int side, double fraction)
{
    static const Vec2 corners[3] = {{0, 0}, {1, 0}, {0, 1}};
    RimPoint rim = {point, vec2_between(corners[side], corners[(side + 1) % 3], fraction), {-1, -1, -1}};
    rim.along[side] = fraction;
    if (fraction == 0 || fraction == 1) {
        rim.along[(side + (fraction == 0 ? 2 : 1)) % 3] = 1 - fraction;
    }
    return rim;
}

static Chain side_chain(const Triangle *triangle, int side, const Cuts *cuts, int first_point, bool forwards)
{
    Chain chain = {.count = cuts->count + 2};
    chain.points[0] = rim_point(triangle->vertex[side], side, 0);
    for (int i = 0; i < cuts->count; i++) {
        int cut = forwards ? i : cuts->count - 1 - i;
        double fraction = cut_fraction(cuts, cut);
        chain.points[i + 1] = rim_point(first_point + cut, side, forwards ? fraction : 1 - fraction);
    }
    chain.points[cuts->count + 1] = rim_point(triangle->vertex[(side + 1) % 3], side, 1);
    return chain;
}

static void add_child(const Splitter *splitter, const RimPoint *a, const RimPoint *b, const RimPoint *c)
{
    const Triangle *parent = &splitter->parent;
    const RimPoint *rim[4] = {a, b, c, a};
    Triangle child = {{a->point, b->point, c->point}, {-1, -1, -1}, {0, 0, 0}, parent->part};
    for (int i = 0; i < 3; i++) {
        int side = 0;
        while (side < 3 && (rim[i]->along[side] < 0 || rim[i + 1]->along[side] < 0)) {
            side++;
        }
        if (side < 3) {
            child.layout_edge[i] = parent->layout_edge[side];
            child.sweep[i] = parent->sweep[side] * (rim[i + 1]->along[side] - rim[i]->along[side]);
        } else if (triangle_is_curved(
                       parent)) { /* it follows the parent's curve, or thin layers would fold */
            const Vec2 *points = splitter->mesh->points.items;
            Vec2 middle =
                mesh_map(splitter->mesh, parent, vec2_between(rim[i]->reference, rim[i + 1]->reference, 0.5))
                    .at;
            child.sweep[i] = curve_through(points[rim[i]->point], middle, points[rim[i + 1]->point]).sweep;
        }
    }
    PUSH(splitter->result->triangles, child);
}

static double rim_distance(const Splitter *splitter, const RimPoint *a, const RimPoint *b)
{
    return vec2_distance(splitter->mesh->points.items[a->point], splitter->mesh->points.items[b->point]);
}

/* Fills the wedge between the side that leaves vertex `apex` and the one that arrives there with
 * rungs, joining cuts that are equally far along. */
static void zip(const Splitter *splitter, const Chain *chains, int apex)
{
    int back = (apex + 2) % 3;
    const RimPoint *out = chains[apex].points + 1;
    const RimPoint *out_end = chains[apex].points + chains[apex].count - 1;
    const RimPoint *in = chains[back].points + chains[back].count - 2;
    const RimPoint *in_end = chains[back].points;
    add_child(splitter, out - 1, out, in);
    while (out != out_end || in != in_end) {
        bool advance_out = in == in_end;
        if (out != out_end && in != in_end) {
            double lead = out[1].along[apex] - (1 - in[-1].along[back]);
            /* The bias settles exact ties, which round-off would otherwise flip as a body moves. */
            bool shorter = rim_distance(splitter, out + 1, in) < 1.0001 * rim_distance(splitter, out, in - 1);
            advance_out = fabs(lead) < 1e-12 ? shorter : lead < 0;
        }
        add_child(splitter, out, advance_out ? out + 1 : in - 1, in);
        out += advance_out;
        in -= !advance_out;
    }
}

static void split_triangle(const Splitter *splitter, const Chain *chains)
{
    for (int apex = 0; apex < 3; apex++) {
        if (chains[(apex + 1) % 3].count == 2) {
            zip(splitter, chains, apex);
            return;
        }
    }
    for (int i = 0; i < 3; i++) {
        add_child(splitter, &chains[i].points[0], &chains[i].points[1], &chains[(i + 2) % 3].points[1]);
    }
    add_child(splitter, &chains[0].points[1], &chains[1].points[1], &chains[2].points[1]);
}

void mesh_split(Mesh *mesh, const MeshEdges *edges, const Cuts *cuts)
{
    int *first_point = NEW(int, edges->list.count);
    Cuts *limited = CLONE(Cuts, cuts, edges->list.count);
    for (int e = 0; e < edges->list.count; e++) {
        limited[e].count = cuts[e].count < MOST_CUTS ? cuts[e].count : MOST_CUTS;
        first_point[e] = mesh->points.count;
        Curve curve = mesh_edge_curve(mesh, &edges->list.items[e]);
        for (int i = 0; i < limited[e].count; i++) {
            PUSH(mesh->points, curve_point(&curve, cut_fraction(&limited[e], i)));
        }
    }
    Mesh result = {0};
    for (int t = 0; t < mesh->triangles.count; t++) {
        Splitter splitter = {mesh, mesh->triangles.items[t], &result};
        const int *own = edges->of_triangle[t];
        if (cuts[own[0]].count + cuts[own[1]].count + cuts[own[2]].count == 0) {
            PUSH(result.triangles, splitter.parent);
            continue;
        }
        Chain chains[3];
        for (int side = 0; side < 3; side++) {
            bool forwards = edges->list.items[own[side]].triangle[0] == t;
            chains[side] =
                side_chain(&splitter.parent, side, &limited[own[side]], first_point[own[side]], forwards);
        }
        split_triangle(&splitter, chains);
    }
    free(mesh->triangles.items);
    mesh->triangles = result.triangles;
    free(first_point);
    free(limited);
}
