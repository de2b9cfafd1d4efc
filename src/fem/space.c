#include "fem/space.h"

#include "base/disjoint.h"

enum { NODE_FREE = 0 };

/* Nodes are the mesh's points, then those within edges. Set 2n stands for the value at node n, and
 * set 2n + 1 for its negative. */
typedef struct {
    const Mesh *mesh;
    const MeshEdges *edges;
    int order;
    int count;
    int *sets;
    int *constraint; /* NODE_FREE, or as in Space */
} Nodes;

/* Node `i` of 0 .. order along an edge. */
static int edge_node(const Nodes *nodes, int edge, int i)
{
    if (i == 0 || i == nodes->order) {
        return mesh_edge_vertex(nodes->mesh, &nodes->edges->list.items[edge], i > 0);
    }
    return nodes->mesh->points.count + edge * (nodes->order - 1) + i - 1;
}

static void tie(int *sets, int a, int b, bool opposite)
{
    disjoint_join(sets, 2 * a, 2 * b + opposite);
    disjoint_join(sets, 2 * a + 1, 2 * b + !opposite);
}

static bool equals_own_negative(int *sets, int node)
{
    return disjoint_find(sets, 2 * node) == disjoint_find(sets, 2 * node + 1);
}

static int master(int *sets, int node)
{
    return disjoint_find(sets, 2 * node) / 2;
}

static void constrain(Nodes *nodes, const Layout *layout, const int *levels)
{
    int *first_at_level = ints_filled(layout->drawing->part_count, -1);
    for (int e = 0; e < nodes->edges->list.count; e++) {
        const MeshEdge *edge = &nodes->edges->list.items[e];
        const LayoutEdge *source = mesh_edge_source(nodes->mesh, layout, edge);
        for (int i = 0; source && i <= nodes->order; i++) {
            int index = (int)(source - layout->edges.items);
            if (levels[index] == LEVEL_FIXED) {
                nodes->constraint[edge_node(nodes, e, i)] = NODE_FIXED - index;
            } else if (levels[index] >= 0) {
                int *first = &first_at_level[levels[index]];
                *first = *first < 0 ? edge_node(nodes, e, i) : *first;
                tie(nodes->sets, *first, edge_node(nodes, e, i), false);
            } else if (source->periodicity >= 0) {
                bool opposite = layout->drawing->periodicities[source->periodicity].sign < 0;
                tie(nodes->sets, edge_node(nodes, e, i), edge_node(nodes, edge->twin, nodes->order - i),
                    opposite);
            }
        }
    }
    free(first_at_level);
    for (int n = 0; n < nodes->count; n++) {
        int *shared = &nodes->constraint[master(nodes->sets, n)];
        if (*shared == NODE_FREE) {
            *shared = equals_own_negative(nodes->sets, n) ? NODE_ZERO : nodes->constraint[n];
        }
    }
}

static void tie_across_zones(const Layout *layout, int *pieces)
{
    int *first_vertex = ints_filled(layout->drawing->zone_count, -1);
    for (const LayoutEdge *edge = layout->edges.items; edge < layout->edges.items + layout->edges.count;
         edge++) {
        if (edge->face >= 0) {
            int *first = &first_vertex[edge->face / 2];
            *first = *first < 0 ? edge->from : *first;
            tie(pieces, *first, edge->from, false);
        }
    }
    free(first_vertex);
}

static int *pin_floating_pieces(Nodes *nodes, const Layout *layout)
{
    const Mesh *mesh = nodes->mesh;
    int *pieces = CLONE(int, nodes->sets, 2L * nodes->count);
    for (int t = 0; t < mesh->triangles.count; t++) {
        const int *vertex = mesh->triangles.items[t].vertex;
        tie(pieces, vertex[0], vertex[1], false);
        tie(pieces, vertex[0], vertex[2], false);
    }
    tie_across_zones(layout, pieces);
    bool *anchored = NEW(bool, nodes->count);
    bool *pinned = NEW(bool, nodes->count);
    for (int n = 0; n < mesh->points.count; n++) {
        anchored[master(pieces, n)] |= nodes->constraint[n] != NODE_FREE || equals_own_negative(pieces, n);
    }
    int *floating = NEW(int, mesh->triangles.count);
    for (int t = 0; t < mesh->triangles.count; t++) {
        int vertex = mesh->triangles.items[t].vertex[0];
        int piece = master(pieces, vertex);
        floating[t] = anchored[piece] ? -1 : piece;
        if (!anchored[piece] && !pinned[piece]) {
            nodes->constraint[master(nodes->sets, vertex)] = NODE_ZERO;
            pinned[piece] = true;
        }
    }
    free(pieces);
    free(anchored);
    free(pinned);
    return floating;
}

/* Node `i` of an element, for those on its rim. */
static int rim_node(const Nodes *nodes, int element, int i)
{
    if (i < 3) {
        return nodes->mesh->triangles.items[element].vertex[i];
    }
    int edge = nodes->edges->of_triangle[element][(i - 3) / (nodes->order - 1)];
    int along = 1 + (i - 3) % (nodes->order - 1);
    bool forwards = nodes->edges->list.items[edge].triangle[0] == element;
    return edge_node(nodes, edge, forwards ? along : nodes->order - along);
}

/* `first_seen` has, for each master node, the place in the space's arrays where it first stands. */
static void number_rim_node(Space *space, const Nodes *nodes, int node, long place, long *first_seen,
                            signed char *first_sign)
{
    int root = disjoint_find(nodes->sets, 2 * node);
    int shared = root / 2;
    signed char sign = root % 2 == 0 ? 1 : -1;
    if (nodes->constraint[shared] != NODE_FREE) {
        space->unknowns[place] = nodes->constraint[nodes->constraint[node] != NODE_FREE ? node : shared];
    } else if (first_sign[shared] == 0) {
        first_seen[shared] = place;
        first_sign[shared] = sign;
        space->unknowns[place] = space->unknown_count++;
    } else {
        space->unknowns[place] = space->unknowns[first_seen[shared]];
        space->signs[place] = (signed char)(sign * first_sign[shared]);
    }
}

static void number_unknowns(Space *space, const Nodes *nodes)
{
    int node_count = space->reference->node_count;
    long *first_seen = NEW(long, nodes->count);
    signed char *first_sign = NEW(signed char, nodes->count);
    for (int element = 0; element < space->element_count; element++) {
        for (int i = 0; i < node_count; i++) {
            long place = (long)element * node_count + i;
            space->signs[place] = 1;
            if (i < 3 * nodes->order) {
                number_rim_node(space, nodes, rim_node(nodes, element, i), place, first_seen, first_sign);
            } else {
                space->unknowns[place] = space->unknown_count++;
            }
        }
        if (nodes->mesh->triangles.items[element].part != PART_AIR) {
            space->carried = space->unknown_count;
        }
    }
    free(first_seen);
    free(first_sign);
}

Space space_create(const Mesh *mesh, const MeshEdges *edges, const Layout *layout, int order,
                   const int *levels, int reserved)
{
    int count = mesh->points.count + edges->list.count * (order - 1);
    Nodes nodes = {mesh, edges, order, count, disjoint_create(2 * count), NEW(int, count)};
    constrain(&nodes, layout, levels);
    const Reference *reference = reference_of_order(order);
    long places = (long)mesh->triangles.count * reference->node_count;
    Space space = {
        .reference = reference,
        .element_count = mesh->triangles.count,
        .unknown_count = reserved,
        .carried = reserved,
        .unknowns = NEW(int, places),
        .signs = NEW(signed char, places),
        .floating = pin_floating_pieces(&nodes, layout),
    };
    number_unknowns(&space, &nodes);
    free(nodes.sets);
    free(nodes.constraint);
    return space;
}

void space_free(Space *space)
{
    free(space->unknowns);
    free(space->signs);
    free(space->offsets);
    free(space->floating);
    free(space->places);
    free(space->tied);
    *space = (Space){0};
}
