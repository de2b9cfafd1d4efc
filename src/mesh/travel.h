/* Where a layout's bodies go, and whether they collide. `positions` has one value for each body. */
#ifndef ARMATURE_MESH_TRAVEL_H
#define ARMATURE_MESH_TRAVEL_H

#include "mesh/layout.h"

enum { MOST_TRACKS = 4 };

Vec2 travel_place(const Drawing *drawing, int body, const double *positions, Vec2 point);
Curve travel_place_edge(const Layout *layout, const LayoutEdge *edge, const double *positions);

/* The tracks that a point of `body` leaves, over the whole travel, as seen from `observer`.
 * Returns how many. */
int travel_tracks(const Drawing *drawing, Vec2 point, int body, int observer, Curve *tracks);

/* Parts closer than this have collided. */
static inline double travel_least_gap(const Drawing *drawing)
{
    return 20 * drawing_tolerance(drawing);
}

/* Fails, naming the parts, if any body touches or overlaps anything else. */
Status travel_check(const Layout *layout, const double *positions, Error *error);

/* How far `body` gets towards `goal`, the others standing still, before it nearly meets something. */
double travel_reach(const Layout *layout, const double *positions, int body, double goal);

#endif
