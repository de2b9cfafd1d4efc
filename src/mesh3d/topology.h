/* The edges and faces of a mesh, numbered in the order that its tetrahedra first have them, and its periodic
 * pairs. */
#ifndef ARMATURE_MESH3D_TOPOLOGY_H
#define ARMATURE_MESH3D_TOPOLOGY_H

#include "base/pair_map.h"
#include "mesh3d/mesh3d.h"

/* It runs the way that its first tetrahedron has it. */
typedef struct {
    int from, to;
} Edge3d;

/* Its normal points out of its first tetrahedron. */
typedef struct {
    int tet[2]; /* the second is -1 on an outer face */
    int side;   /* in the first */
} Face3d;

typedef struct {
    int edges[6], faces[4];
} TetLinks;

typedef struct {
    LIST(Edge3d) edges;
    LIST(Face3d) faces;
    TetLinks *links;
    PairMap edge_numbers, face_numbers;
} Topology;

Topology topology_create(const Mesh3d *mesh);
void topology_free(Topology *topology);

/* -1 if there is none on these vertices. */
int topology_find_face(const Topology *topology, const int *vertices);

static inline void topology_face_vertices(const Mesh3d *mesh, const Face3d *face, int *vertices)
{
    for (int i = 0; i < 3; i++) {
        vertices[i] = mesh->tets.items[face->tet[0]].vertex[TET_FACES[face->side][i]];
    }
}

/* 1 if a tetrahedron has its edge the way that the edge runs, or -1. */
static inline int topology_edge_sign(const Topology *topology, const Mesh3d *mesh, int tet, int edge)
{
    return topology->edges.items[topology->links[tet].edges[edge]].from ==
                   mesh->tets.items[tet].vertex[TET_EDGES[edge][0]]
               ? 1
               : -1;
}

/* An outer face, and the one that a periodicity carries it onto, vertex by vertex. */
typedef struct {
    int face, image;
    int vertices[3], images[3];
    double sign;
} TwinFaces;

typedef LIST(TwinFaces) TwinList;

/* With the lanes as drawn. The caller frees the list. */
TwinList topology_twins(const Topology *topology, const Mesh3d *mesh, const Drawing3d *drawing);

#endif
