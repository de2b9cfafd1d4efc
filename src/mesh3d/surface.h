/* The faces of a drawing's parts and of its domain, cut where they meet, as curved triangles. They divide
 * the domain into cells. */
#ifndef ARMATURE_MESH3D_SURFACE_H
#define ARMATURE_MESH3D_SURFACE_H

#include "base/error.h"
#include "geometry/box_tree.h"
#include "geometry/triangle3.h"
#include "mesh3d/drawing3d.h"

typedef struct {
    int part;
    unsigned sides; /* a bit for each zone, for the side that it lies on */
    int lane;       /* the body that carries its air along, or BODY_FIXED */
    double volume;
} Cell;

/* One smooth face. */
typedef struct {
    int cells[2]; /* behind its facets and in front of them; only the second can be -1, for the outside */
    bool periodic;
} Sheet;

/* Side i runs from vertex i to the next, and its middle lies `bulge` off the chord. */
typedef struct {
    int vertex[3];
    Vec3 bulge[3];
    int sheet;
} Facet;

typedef LIST(Facet) FacetList;

typedef struct {
    Vec3List points;
    int *point_body;
    FacetList facets;
    LIST(Sheet) sheets;
    LIST(Cell) cells;
} Surface;

void surface_free(Surface *surface);

static inline void facet_corners(const Vec3 *points, const Facet *facet, Vec3 *corners)
{
    for (int i = 0; i < 3; i++) {
        corners[i] = points[facet->vertex[i]];
    }
}

/* One past the last facet of the sheet that starts at `first`. */
static inline int facets_sheet_end(const FacetList *facets, int first)
{
    int end = first;
    while (end < facets->count && facets->items[end].sheet == facets->items[first].sheet) {
        end++;
    }
    return end;
}

/* `side` is 0 for behind the sheet, or 1. */
static inline int surface_part(const Surface *surface, int sheet, int side)
{
    int cell = surface->sheets.items[sheet].cells[side];
    return cell >= 0 ? surface->cells.items[cell].part : PART_OUTSIDE;
}

/* The body that a sheet moves with. */
int surface_sheet_body(const Surface *surface, const Drawing3d *drawing, int sheet);

/* Completes what Gmsh gave: turns the facets the right way, finds the lanes, gives each lane its own copy of
 * a sliding surface, and finds each point's body. Fails if bodies touch, or cannot move. */
Status surface_resolve(Surface *surface, const Drawing3d *drawing, Error *error);

/* The side of one facet at which a part's face turns a corner into another's. */
typedef struct {
    int facet, side, other_sheet;
    int part;
    bool convex;
} Crease;

typedef LIST(Crease) CreaseList;

/* Those between the same two sheets come together. The caller frees the list. */
CreaseList surface_creases(const Surface *surface);

#endif
