/* Shapes: closed outlines combined by boolean operations. A shape borrows all that it points to. */
#ifndef ARMATURE_GEOMETRY_SHAPE_H
#define ARMATURE_GEOMETRY_SHAPE_H

#include "geometry/curve.h"

typedef enum { SHAPE_OUTLINE, SHAPE_UNION, SHAPE_DIFFERENCE, SHAPE_INTERSECTION } ShapeKind;

typedef struct Shape Shape;
struct Shape {
    ShapeKind kind;
    int count;             /* of curves or of operands */
    const Curve *curves;   /* closed loops; a point inside an odd number of them is inside */
    const Shape *operands; /* a difference is the first less all the others */
};

bool shape_contains(const Shape *shape, Vec2 point);

/* Appends the curves of every outline in the tree. */
void shape_collect_curves(const Shape *shape, CurveList *curves);

/* Whether one closed loop crosses or touches itself, and if so where. */
bool outline_crosses_itself(const Curve *curves, int count, Vec2 *where);

#endif
