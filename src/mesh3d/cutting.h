/* Refines a mesh by cutting some of its edges. */
#ifndef ARMATURE_MESH3D_CUTTING_H
#define ARMATURE_MESH3D_CUTTING_H

#include "mesh3d/mesh3d.h"

/* Sets of the points that a periodicity makes one. The caller frees them. */
int *mesh3d_twin_sets(const Mesh3d *mesh, const Drawing3d *drawing);

typedef struct {
    /* How far along an edge it is cut, as a share of it; 0 for not at all. Periodic twins must fare alike. */
    double (*share)(void *context, int from, int to);
    void *context;
    int *twins;
} CutRule;

/* Tetrahedra stay in order, and what becomes of one depends only on the order of its points. */
void mesh3d_cut(Mesh3d *mesh, const CutRule *rule);

#endif
