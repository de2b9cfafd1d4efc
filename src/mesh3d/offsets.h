/* Which way, and how far, each point on the faces of a part can sink into it. */
#ifndef ARMATURE_MESH3D_OFFSETS_H
#define ARMATURE_MESH3D_OFFSETS_H

#include "mesh3d/topology.h"

/* A point that sinks to some depth moves by that times `way`, and stays on any outer face that it is on. */
typedef struct {
    Vec3 way;
    double room; /* 0 if it cannot sink, or is not on those faces */
} Offset;

/* Whether a side of a tetrahedron has another part, or the air, beyond it. */
bool offsets_side_is_exposed(const Mesh3d *mesh, const Topology *topology, int tet, int side);

/* One for each point, alike for periodic twins. The caller frees them. */
Offset *offsets_find(const Mesh3d *mesh, const Topology *topology, const Drawing3d *drawing, int part);

/* Lessens the room until no element is crushed when all points take theirs. Only if `curved` do bulges count.
 * `twins` has the sets of periodic points. */
void offsets_fit(const Mesh3d *mesh, int part, int *twins, bool curved, Offset *offsets);

#endif
