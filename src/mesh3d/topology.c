#include "mesh3d/topology.h"

#include "base/numbers.h"
#include "geometry/box_tree.h"

/* A face is named by the edge between its two lower vertices, and by its highest. The second is doubled
 * and made odd, so that the pair cannot be read the other way round. */
static bool face_key(const Topology *topology, const int *vertices, int *key)
{
    int highest = vertices[0] > vertices[1] ? 0 : 1;
    highest = vertices[2] > vertices[highest] ? 2 : highest;
    key[0] =
        2 * pair_map_find(&topology->edge_numbers, vertices[(highest + 1) % 3], vertices[(highest + 2) % 3]);
    key[1] = 2 * vertices[highest] + 1;
    return key[0] >= 0;
}

int topology_find_face(const Topology *topology, const int *vertices)
{
    int key[2];
    return face_key(topology, vertices, key) ? pair_map_find(&topology->face_numbers, key[0], key[1]) : -1;
}

static void link_tet(Topology *topology, const Mesh3d *mesh, int tet)
{
    const int *vertex = mesh->tets.items[tet].vertex;
    TetLinks *links = &topology->links[tet];
    for (int e = 0; e < 6; e++) {
        Edge3d edge = {vertex[TET_EDGES[e][0]], vertex[TET_EDGES[e][1]]};
        links->edges[e] = pair_map_add(&topology->edge_numbers, edge.from, edge.to);
        if (links->edges[e] == topology->edges.count) {
            PUSH(topology->edges, edge);
        }
    }
    for (int side = 0; side < 4; side++) {
        Face3d face = {{tet, -1}, side};
        int vertices[3];
        int key[2];
        topology_face_vertices(mesh, &face, vertices);
        face_key(topology, vertices, key);
        links->faces[side] = pair_map_add(&topology->face_numbers, key[0], key[1]);
        if (links->faces[side] == topology->faces.count) {
            PUSH(topology->faces, face);
        } else {
            topology->faces.items[links->faces[side]].tet[1] = tet;
        }
    }
}

Topology topology_create(const Mesh3d *mesh)
{
    Topology topology = {.links = NEW(TetLinks, mesh->tets.count)};
    for (int tet = 0; tet < mesh->tets.count; tet++) {
        link_tet(&topology, mesh, tet);
    }
    return topology;
}

void topology_free(Topology *topology)
{
    free(topology->edges.items);
    free(topology->faces.items);
    free(topology->links);
    free(topology->edge_numbers.entries);
    free(topology->face_numbers.entries);
    *topology = (Topology){0};
}

typedef struct {
    const int *lanes; /* of each point */
    int lane, found;
} PointQuery;

static double visit_point(void *context, int item, double reach)
{
    PointQuery *query = context;
    query->found = query->lanes[item] == query->lane ? item : query->found;
    return reach;
}

static BoxTree outer_points(const Topology *topology, const Mesh3d *mesh, int *lanes)
{
    BoxTree tree = {0};
    bool *seen = NEW(bool, mesh->points.count);
    for (const Face3d *face = topology->faces.items; face < topology->faces.items + topology->faces.count;
         face++) {
        int vertices[3];
        topology_face_vertices(mesh, face, vertices);
        for (int i = 0; i < 3 && face->tet[1] < 0; i++) {
            Vec3 at = mesh->points.items[vertices[i]];
            if (!seen[vertices[i]]) {
                PUSH(tree.entries, (TreeEntry){{at, at}, 0, vertices[i]});
            }
            seen[vertices[i]] = true;
            lanes[vertices[i]] = mesh->tets.items[face->tet[0]].lane;
        }
    }
    free(seen);
    box_tree_build(&tree);
    return tree;
}

TwinList topology_twins(const Topology *topology, const Mesh3d *mesh, const Drawing3d *drawing)
{
    TwinList twins = {0};
    if (drawing->periodicity_count == 0) {
        return twins;
    }
    int *lanes = NEW(int, mesh->points.count);
    BoxTree tree = outer_points(topology, mesh, lanes);
    for (int k = 0; k < drawing->periodicity_count * topology->faces.count; k++) {
        const Periodicity3d *periodicity = &drawing->periodicities[k / topology->faces.count];
        TwinFaces twin = {.face = k % topology->faces.count, .sign = periodicity->sign};
        bool found = topology->faces.items[twin.face].tet[1] < 0;
        topology_face_vertices(mesh, &topology->faces.items[twin.face], twin.vertices);
        for (int i = 0; i < 3 && found; i++) {
            Vec3 image =
                joint3_move(&periodicity->joint, periodicity->period, mesh->points.items[twin.vertices[i]]);
            PointQuery query = {lanes, lanes[twin.vertices[i]], -1};
            box_tree_search(&tree, (Box3){image, image}, 10 * drawing3d_tolerance(drawing), visit_point,
                            &query);
            twin.images[i] = query.found;
            found = query.found >= 0;
        }
        twin.image = found ? topology_find_face(topology, twin.images) : -1;
        bool met_before =
            periodicity->joint.pivots && fabs(periodicity->period - PI) < 1e-6 && twin.image < twin.face;
        if (twin.image >= 0 && twin.image != twin.face && !met_before &&
            topology->faces.items[twin.image].tet[1] < 0) {
            PUSH(twins, twin);
        }
    }
    box_tree_free(&tree);
    free(lanes);
    return twins;
}
