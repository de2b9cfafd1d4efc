/* Builds solids in OpenCASCADE. */
#ifndef ARMATURE_MESH3D_GMSH_SOLIDS_H
#define ARMATURE_MESH3D_GMSH_SOLIDS_H

#include "base/error.h"
#include "geometry/solid.h"

/* Gmsh's coordinates are ours times this, for a device of that size. */
static inline double gmsh_solid_scale(double extent)
{
    return 100 / extent;
}

/* Starts a job on solids, to be ended by gmsh_end. */
Status gmsh_begin_solids(Error *error);

/* Within such a job. Returns its volumes, as pairs of dimension and tag; the caller frees the list. */
IntList gmsh_build_solid(const Solid *solid, double scale);

/* A whole job. `extent` is about the solid's size. */
Status gmsh_measure_solid(const Solid *solid, double extent, SolidMeasure *measure, Error *error);

#endif
