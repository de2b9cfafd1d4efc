/* As fem/blend.h, on tetrahedra. */
#ifndef ARMATURE_FEM_BLEND3D_H
#define ARMATURE_FEM_BLEND3D_H

#include "fem/blend.h"
#include "fem/space3d.h"

/* A shell for the force is best harmonic; a mesh deforms further if its small elements are stiff. */
typedef enum { BLEND_HARMONIC, BLEND_SPARE_SMALL } BlendKind;

/* `face_roles` has one entry for each face, which counts if that is an outer one. */
Status blend3d_solve(Fabric fabric, const BlendRole *roles, const BlendRole *face_roles, BlendKind kind,
                     double *weights, Error *error);

#endif
