/* The nodes are the mesh's edges, then the functions of each face. */
#include "fem/edge_space.h"

#include "fem/cochain.h"
#include "fem/nodes.h"

Gauge edge_space_gauge(Fabric fabric, const bool *walls)
{
    const Topology *topology = fabric.topology;
    Gauge gauge = {.walls = walls, .fixed = NEW(bool, topology->edges.count)};
    for (int face = 0; face < topology->faces.count; face++) {
        if (walls[face]) {
            cochain_mark_face(fabric, face, gauge.fixed);
        }
    }
    int part_edges = 0;
    for (int i = 0, end = 6 * mesh3d_part_elements(fabric.mesh); i < end; i++) {
        part_edges += topology->links[i / 6].edges[i % 6] == part_edges;
    }
    gauge.loops = cochain_gauge(fabric, part_edges, gauge.fixed);
    return gauge;
}

static int face_node(const Topology *topology, const EdgeTable *table, int face, int function)
{
    return topology->edges.count + face * table->per_face + function;
}

static void tie_twins(const Topology *topology, const EdgeTable *table, const TwinFaces *twin, Nodes *nodes)
{
    for (int i = 0; i < 3; i++) {
        int own = pair_map_find(&topology->edge_numbers, twin->vertices[i], twin->vertices[(i + 1) % 3]);
        int image = pair_map_find(&topology->edge_numbers, twin->images[i], twin->images[(i + 1) % 3]);
        bool reversed = (topology->edges.items[own].from == twin->vertices[i]) !=
                        (topology->edges.items[image].from == twin->images[i]);
        nodes_tie(nodes->sets, own, image, reversed != (twin->sign < 0));
    }
    for (int k = 0; k < table->per_face; k++) {
        nodes_tie(nodes->sets, face_node(topology, table, twin->face, k),
                  face_node(topology, table, twin->image, k), twin->sign < 0);
    }
}

static void constrain(Fabric fabric, const EdgeTable *table, const Gauge *gauge, Nodes *nodes)
{
    const Topology *topology = fabric.topology;
    for (int edge = 0; edge < topology->edges.count; edge++) {
        nodes->constraint[edge] = gauge->fixed[edge] ? NODE_ZERO : NODE_FREE;
    }
    for (int face = 0; face < topology->faces.count; face++) {
        for (int k = 0; k < table->per_face && gauge->walls[face]; k++) {
            nodes->constraint[face_node(topology, table, face, k)] = NODE_ZERO;
        }
    }
    for (int i = 0; i < fabric.twins->count; i++) {
        tie_twins(topology, table, &fabric.twins->items[i], nodes);
    }
}

/* The three vertices of each face, in the order that its functions take them. The caller frees them. */
static int *order_faces(Fabric fabric)
{
    int *vertices = NEW(int, 3L * fabric.topology->faces.count);
    for (int face = 0; face < fabric.topology->faces.count; face++) {
        topology_face_vertices(fabric.mesh, &fabric.topology->faces.items[face], vertices + 3L * face);
    }
    for (int i = 0; i < fabric.twins->count; i++) {
        COPY(vertices + 3L * fabric.twins->items[i].image, fabric.twins->items[i].images, 3);
    }
    return vertices;
}

static int corner_of(const Tet *tet, int side, int point)
{
    return tet->vertex[TET_FACES[side][0]] == point ? 0 : tet->vertex[TET_FACES[side][1]] == point ? 1 : 2;
}

static void describe_element(Fabric fabric, const EdgeTable *table, const int *face_vertices, int element,
                             int *nodes, unsigned char *kinds)
{
    const Tet *tet = &fabric.mesh->tets.items[element];
    const TetLinks *links = &fabric.topology->links[element];
    for (int e = 0; e < 6; e++) {
        *nodes++ = links->edges[e];
        *kinds++ = (unsigned char)edge_kind_along(
            e, topology_edge_sign(fabric.topology, fabric.mesh, element, e) < 0);
    }
    for (int side = 0; side < 4; side++) {
        const int *vertices = face_vertices + 3L * links->faces[side];
        int first = edge_kind_on_face(table, side, corner_of(tet, side, vertices[0]),
                                      corner_of(tet, side, vertices[1]));
        for (int k = 0; k < table->per_face; k++) {
            *nodes++ = face_node(fabric.topology, table, links->faces[side], k);
            *kinds++ = (unsigned char)(first + k);
        }
    }
    for (int k = 0; k < table->inner; k++) {
        *nodes++ = -1;
        *kinds++ = (unsigned char)(edge_kind_within(table) + k);
    }
}

Space edge_space_create(Fabric fabric, const EdgeTable *table, const Gauge *gauge, int reserved,
                        unsigned char **kinds)
{
    int elements = fabric.mesh->tets.count;
    Nodes nodes = nodes_create(face_node(fabric.topology, table, fabric.topology->faces.count, 0), elements,
                               table->per_element);
    int *face_vertices = order_faces(fabric);
    *kinds = NEW(unsigned char, (long)elements * table->per_element);
    for (int element = 0; element < elements; element++) {
        long first = (long)element * table->per_element;
        describe_element(fabric, table, face_vertices, element, nodes.of_element + first, *kinds + first);
    }
    constrain(fabric, table, gauge, &nodes);
    Space space = nodes_number(&nodes, &(IntList){0}, mesh3d_part_elements(fabric.mesh), reserved);
    nodes_free(&nodes);
    free(face_vertices);
    return space;
}
