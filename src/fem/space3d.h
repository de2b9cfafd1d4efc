/* The unknowns of a continuous function on tetrahedra. */
#ifndef ARMATURE_FEM_SPACE3D_H
#define ARMATURE_FEM_SPACE3D_H

#include "fem/reference3d.h"
#include "fem/space.h"
#include "mesh3d/topology.h"

/* A mesh with all that is known of how it hangs together. Borrows it. */
typedef struct {
    const Mesh3d *mesh;
    const Topology *topology;
    const TwinList *twins;
} Fabric;

int space3d_node_count(Fabric fabric, int order);

/* The node with these shares of up to four points. */
int space3d_node(Fabric fabric, int order, const int *points, const int *shares, int count);

/* The function has one value over each connected stretch of the faces for which `level` is set. `joints` has
 * pairs of points that something else couples. The rest is as for space_create. */
Space space3d_create(Fabric fabric, const Reference3d *reference, const bool *level, const IntList *joints,
                     int reserved);

#endif
