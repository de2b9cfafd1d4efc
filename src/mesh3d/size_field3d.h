/* Element sizes that grow steadily away from the points that ask for small ones. */
#ifndef ARMATURE_MESH3D_SIZE_FIELD3D_H
#define ARMATURE_MESH3D_SIZE_FIELD3D_H

#include "geometry/box_tree.h"

typedef struct {
    Vec3 at;
    double size;
} SizePoint;

/* Starts zeroed but for `growth`. Add the points, then build it. */
typedef struct {
    double growth; /* of the size, for each unit of distance */
    LIST(SizePoint) points;
    BoxTree tree;
} SizeField3d;

void size_field3d_build(SizeField3d *field);

/* No more than `limit`. */
double size_field3d_at(const SizeField3d *field, Vec3 point, double limit);
void size_field3d_free(SizeField3d *field);

#endif
