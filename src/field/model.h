/* What models have in common, in any dimension. */
#ifndef ARMATURE_FIELD_MODEL_H
#define ARMATURE_FIELD_MODEL_H

#include "material/material.h"

typedef struct {
    const char *name;
    double turns;
    bool solid;          /* one conductor, in which the current is free to crowd */
    double conductivity; /* averaged over its section; 0 if unknown */
    double resistance;   /* negative to have it worked out from the conductivity */
} Coil;

/* A plane of symmetry, on which one coordinate is `position`. Only the side above it is drawn. */
typedef struct {
    int parity; /* of A: 1 for a normal field, -1 for a tangential one, 0 for no plane */
    double position;
} Mirror;

#endif
