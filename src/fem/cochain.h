/* Finds values on the edges of a mesh whose sum round each face is given: a field from its curl. The edges of
 * a spanning tree get zero, and each face that then lacks only one edge gives that one. */
#ifndef ARMATURE_FEM_COCHAIN_H
#define ARMATURE_FEM_COCHAIN_H

#include "fem/space3d.h"
#include "linear/dense.h"

/* Borrows its arrays. There are `width` fields at once. */
typedef struct {
    Fabric fabric;
    int width;
    const bool *within;   /* for each tetrahedron; NULL for all */
    const double *fluxes; /* through the first `flux_count` faces; the others have none */
    int flux_count;
    const bool *given; /* for each edge, whether its values stay as they are */
    bool given_as_one; /* a path from one given edge to another counts as a loop */
    double loop_value; /* for an edge that closes a loop which bounds no faces */
    double *values;
} Cochain;

/* Returns the number of such loops, or -1 if no values fit. */
int cochain_solve(const Cochain *cochain);

/* `fixed` has the edges on which a field is held, and gains just enough more that no other field without curl
 * is left: a spanning tree, and an edge of each loop that bounds no faces. Among the first `lasting` edges
 * the choice does not depend on the others. Returns the field that each such loop had, as a column for the
 * caller to free. */
Matrix cochain_gauge(Fabric fabric, int lasting, bool *fixed);

/* Marks the edges of a face. */
void cochain_mark_face(Fabric fabric, int face, bool *edges);

#endif
