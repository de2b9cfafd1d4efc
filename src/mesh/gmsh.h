/* What Gmsh does for a 2D model. */
#ifndef ARMATURE_MESH_GMSH_H
#define ARMATURE_MESH_GMSH_H

#include "base/error.h"
#include "geometry/curve.h"

/* Cuts the curves wherever they meet, and appends each distinct piece once. */
Status gmsh_split_curves(const CurveList *curves, double tolerance, CurveList *pieces, Error *error);

/* Polygons with holes, whose corners index a list of points. */
typedef struct {
    IntList corners;
    IntList loop_ends;    /* one past each loop's last place in `corners` */
    IntList polygon_ends; /* one past each polygon's last loop; its outer loop comes first */
    double (*size)(const void *context, int polygon, Vec2 point);
    const void *context;
    double extent; /* a typical length */
} Polygons;

typedef struct {
    IntList vertices;     /* three for each triangle */
    IntList polygon_ends; /* one past each polygon's last triangle */
} Triangulation;

/* Fills the polygons without cutting their sides. Appends the new points to `points`. The caller
 * frees the lists of `triangles`, even on failure. */
Status gmsh_triangulate(const Polygons *polygons, PointList *points, Triangulation *triangles, Error *error);

#endif
