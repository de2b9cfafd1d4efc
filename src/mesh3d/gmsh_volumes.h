/* Fills a surface's cells with straight tetrahedra. */
#ifndef ARMATURE_MESH3D_GMSH_VOLUMES_H
#define ARMATURE_MESH3D_GMSH_VOLUMES_H

#include "mesh3d/mesh3d.h"
#include "mesh3d/surface.h"

typedef struct {
    const Surface *surface;  /* for its cells and sheets */
    const FacetList *facets; /* on the mesh's points, each sheet's together; they are not cut */
    const bool *wanted;      /* for each cell */
    double (*size)(const void *context, int cell, Vec3 point);
    const void *context;
    double extent; /* a typical length */
} Cavities;

/* Appends the tetrahedra, cell by cell, and their new points. */
Status gmsh_fill_cells(const Cavities *cavities, Mesh3d *mesh, Error *error);

#endif
