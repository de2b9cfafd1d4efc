/* Fills a layout's faces with triangles, once its edges have their points. */
#ifndef ARMATURE_MESH_FILL_H
#define ARMATURE_MESH_FILL_H

#include "mesh/mesh.h"
#include "mesh/sizing.h"

/* The points of one edge of the layout, from end to end. */
typedef struct {
    IntList points;
    DoubleList fractions;
} Division;

/* Sizes that start from those of a lane's divided edges: all of them, or only the parts'. */
SizeField division_sizes(const Layout *layout, const Division *divisions, const Mesh *mesh, double growth,
                         int lane, bool with_air);

/* Adds the triangles of the air's faces, or those of the parts'. */
Status mesh_fill(Mesh *mesh, const Layout *layout, const Division *divisions, const Sizing *sizing, bool air,
                 Error *error);

#endif
