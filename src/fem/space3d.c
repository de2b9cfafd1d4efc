/* The nodes are the mesh's points, then those within its edges, then those within its faces. */
#include "fem/space3d.h"

#include "fem/nodes.h"

int space3d_node_count(Fabric fabric, int order)
{
    return fabric.mesh->points.count + fabric.topology->edges.count * (order - 1) +
           (order == 3) * fabric.topology->faces.count;
}

int space3d_node(Fabric fabric, int order, const int *points, const int *shares, int count)
{
    int among[4] = {0};
    int own[4] = {0};
    int used = 0;
    for (int i = 0; i < count; i++) {
        among[used] = points[i];
        own[used] = shares[i];
        used += shares[i] > 0;
    }
    const Topology *topology = fabric.topology;
    int base = fabric.mesh->points.count;
    if (used == 2) {
        int edge = pair_map_find(&topology->edge_numbers, among[0], among[1]);
        return base + edge * (order - 1) + own[topology->edges.items[edge].from == among[0]] - 1;
    }
    return used == 1 ? among[0]
                     : base + topology->edges.count * (order - 1) + topology_find_face(topology, among);
}

/* Ties each node of a face to its like on another, or else to the face's first vertex. */
static void tie_face(Fabric fabric, int order, const int *vertices, const TwinFaces *twin, Nodes *nodes)
{
    for (int i = 0; i <= order; i++) {
        for (int j = 0; i + j <= order; j++) {
            int shares[3] = {i, j, order - i - j};
            int other = twin ? space3d_node(fabric, order, twin->images, shares, 3) : vertices[0];
            nodes_tie(nodes->sets, space3d_node(fabric, order, vertices, shares, 3), other,
                      twin && twin->sign < 0);
        }
    }
}

static void constrain(Fabric fabric, int order, const bool *level, Nodes *nodes)
{
    bool anchored = false;
    for (int i = 0; i < fabric.twins->count; i++) {
        TwinFaces twin = fabric.twins->items[i];
        tie_face(fabric, order, twin.vertices, &twin, nodes);
        anchored = anchored || twin.sign < 0;
    }
    for (int face = 0; face < fabric.topology->faces.count; face++) {
        if (level[face]) {
            int vertices[3];
            topology_face_vertices(fabric.mesh, &fabric.topology->faces.items[face], vertices);
            tie_face(fabric, order, vertices, NULL, nodes);
            nodes->constraint[vertices[0]] = anchored ? nodes->constraint[vertices[0]] : NODE_ZERO;
            anchored = true; /* a level that is zero needs no unknown, which would couple with a great many */
        }
    }
}

Space space3d_create(Fabric fabric, const Reference3d *reference, const bool *level, const IntList *joints,
                     int reserved)
{
    const Mesh3d *mesh = fabric.mesh;
    int order = reference->order;
    Nodes nodes = nodes_create(space3d_node_count(fabric, order), mesh->tets.count, reference->node_count);
    int *node = nodes.of_element;
    for (const Tet *tet = mesh->tets.items; tet < mesh->tets.items + mesh->tets.count; tet++) {
        for (int i = 0; i < reference->node_count; i++) {
            *node++ = space3d_node(fabric, order, tet->vertex, reference->shares[i], 4);
        }
    }
    constrain(fabric, order, level, &nodes);
    Space space = nodes_number(&nodes, joints, mesh3d_part_elements(mesh), reserved);
    nodes_free(&nodes);
    return space;
}
