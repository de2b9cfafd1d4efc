/* Cuts chosen edges of a mesh, and the triangles beside them to match. */
#ifndef ARMATURE_MESH_SPLIT_H
#define ARMATURE_MESH_SPLIT_H

#include "mesh/mesh.h"

/* `count` cuts, at ratio, ratio², ... of the edge's length from one of its ends. */
typedef struct {
    int count;
    double ratio;
    int end; /* 0 or 1, as in mesh_edge_vertex */
} Cuts;

/* A triangle that is cut on all three sides must have one cut in each. Triangles stay in order,
 * and what becomes of one does not depend on how the mesh is numbered or placed. */
void mesh_split(Mesh *mesh, const MeshEdges *edges, const Cuts *cuts);

#endif
