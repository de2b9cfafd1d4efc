/* Carries a mesh from one layout onto another that is joined up alike. Every point moves smoothly with the
 * second layout, so results do too. */
#ifndef ARMATURE_FEM_MORPH_H
#define ARMATURE_FEM_MORPH_H

#include "mesh/mesh.h"

Status morph_check_layouts(const Layout *from, const Layout *to, Error *error);

/* The bodies of both stand at `positions`. Fails if that would crush an element. */
Status morph_mesh(Mesh *mesh, const Layout *from, const Layout *to, const double *positions, Error *error);

#endif
