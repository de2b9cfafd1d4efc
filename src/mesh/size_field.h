/* Element sizes that grow steadily away from the curves and points that ask for small ones. */
#ifndef ARMATURE_MESH_SIZE_FIELD_H
#define ARMATURE_MESH_SIZE_FIELD_H

#include "geometry/curve.h"

typedef struct {
    Curve curve; /* may be a single point */
    Box bounds;
    double size;
} SizeSource;

typedef struct {
    LIST(SizeSource) sources;
    double growth;           /* of the size, for each unit of distance */
    LIST(SizeSource) groups; /* each bounds a run of sources, so that far ones are passed over at once */
} SizeField;

void size_field_add(SizeField *field, Curve curve, double size);
double size_field_at(const SizeField *field, Vec2 point);
void size_field_free(SizeField *field);

#endif
