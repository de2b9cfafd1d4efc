/* A mesh of triangles whose sides may be circular arcs. */
#ifndef ARMATURE_MESH_MESH_H
#define ARMATURE_MESH_MESH_H

#include "mesh/layout.h"

/* Side i runs from vertex i to the next, anticlockwise. */
typedef struct {
    int vertex[3];
    int layout_edge[3]; /* that each side lies on, or -1 */
    double sweep[3];
    int part;
} Triangle;

/* The triangles of the parts come before those of the air. */
typedef struct {
    PointList points;
    LIST(Triangle) triangles;
} Mesh;

void mesh_free(Mesh *mesh);
int mesh_vertex_count(const Mesh *mesh); /* of the points that its triangles use */
Curve mesh_side(const Mesh *mesh, const Triangle *triangle, int side);

static inline bool triangle_is_curved(const Triangle *triangle)
{
    return triangle->sweep[0] != 0 || triangle->sweep[1] != 0 || triangle->sweep[2] != 0;
}

/* The hollow part that a side lies on, or -1. */
static inline int mesh_hollow_beyond(const Layout *layout, const Triangle *triangle, int side)
{
    int edge = triangle->layout_edge[side];
    return edge >= 0 ? layout_edge_hollow(layout, &layout->edges.items[edge]) : -1;
}

/* A point of a triangle, with its derivatives along the reference triangle (0,0), (1,0), (0,1). */
typedef struct {
    Vec2 at, along_x, along_y;
} Mapping;

Mapping mesh_map(const Mesh *mesh, const Triangle *triangle, Vec2 reference);

/* A function's gradient, from that on the reference triangle. */
static inline Vec2 mapping_gradient(const Mapping *map, Vec2 reference)
{
    Vec2 turned = vec2_step(vec2_scale(map->along_x, reference.y), -reference.x, map->along_y);
    return vec2_scale(vec2_left(turned), 1 / vec2_cross(map->along_x, map->along_y));
}

/* The inverse of mesh_map. Returns how far outside the reference triangle the point is. */
double mesh_unmap(const Mesh *mesh, const Triangle *triangle, Vec2 point, Vec2 *reference);

/* Of the straight triangle on the same vertices. */
double mesh_area(const Mesh *mesh, const Triangle *triangle);

/* 1 for an equilateral triangle, and 0 or less for one that is flat or folded anywhere. */
double mesh_quality(const Mesh *mesh, const Triangle *triangle);

/* An edge runs the way that its first triangle has it. */
typedef struct {
    int triangle[2]; /* the second is -1 on the outer edge */
    int side;        /* in the first triangle */
    int twin;        /* its periodic partner, which runs the other way, or -1 */
} MeshEdge;

typedef struct {
    LIST(MeshEdge) list; /* in the order that the triangles first have them */
    int (*of_triangle)[3];
} MeshEdges;

MeshEdges mesh_edges(const Mesh *mesh, const Layout *layout);
void mesh_edges_free(MeshEdges *edges);

/* `end` is 0 for the start, or 1. */
static inline int mesh_edge_vertex(const Mesh *mesh, const MeshEdge *edge, int end)
{
    return mesh->triangles.items[edge->triangle[0]].vertex[(edge->side + end) % 3];
}

static inline Curve mesh_edge_curve(const Mesh *mesh, const MeshEdge *edge)
{
    return mesh_side(mesh, &mesh->triangles.items[edge->triangle[0]], edge->side);
}

/* The layout's edge that it lies on, or NULL. */
static inline const LayoutEdge *mesh_edge_source(const Mesh *mesh, const Layout *layout, const MeshEdge *edge)
{
    int source = mesh->triangles.items[edge->triangle[0]].layout_edge[edge->side];
    return source >= 0 ? &layout->edges.items[source] : NULL;
}

#endif
