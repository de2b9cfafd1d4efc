/* The current in a winding of any shape, through the faces of its tetrahedra.
 *
 * A Crouzeix-Raviart potential gives fluxes that balance exactly in every element. The conductivity is then
 * adjusted until the current density is even, as that of strands is, unless the winding is solid. */
#ifndef ARMATURE_FEM_CONDUCTION_H
#define ARMATURE_FEM_CONDUCTION_H

#include "fem/space3d.h"

/* Borrows its arrays. */
typedef struct {
    Fabric fabric;         /* with no twins */
    const IntList *tets;   /* of one connected piece */
    const bool *terminals; /* for each face, whether current may leave through it */
    bool solid;
} Conductor;

/* For a current of 1. Its sense is arbitrary. */
typedef struct {
    int paths;        /* that the current could take; nothing else is set unless there is exactly one */
    double *fluxes;   /* through each face of the mesh; the caller frees them */
    double *drive;    /* on each edge, with no curl, and a sum of 1 along the path; likewise */
    double section;   /* its volume over its mean length; if solid, its conductance at unit conductivity */
    double crowding;  /* the integral of J² */
    Vec3 run, moment; /* the integrals of J, and of r × J / 2 */
} Winding;

Status conduction_solve(const Conductor *conductor, Winding *winding, Error *error);

#endif
