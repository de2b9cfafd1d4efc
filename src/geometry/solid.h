/* Solids: swept profiles and imported files, combined by boolean operations. A solid borrows all that it
 * points to. */
#ifndef ARMATURE_GEOMETRY_SOLID_H
#define ARMATURE_GEOMETRY_SOLID_H

#include "geometry/curve.h"
#include "geometry/vec3.h"

typedef enum {
    SOLID_EXTRUSION,  /* of a profile along its own z */
    SOLID_REVOLUTION, /* of a profile about its own y, from x towards z */
    SOLID_FILE,       /* in the STEP format */
    SOLID_UNION,
    SOLID_DIFFERENCE,
    SOLID_INTERSECTION,
    SOLID_FILLET,
} SolidKind;

/* Where a solid's own coordinates lie. The axes are at right angles and of one length, and may be mirrored.
 */
typedef struct {
    Vec3 origin, axes[3];
} Placement;

/* In a profile, each outer loop is followed by its holes. */
typedef struct {
    int count;
    const Curve *curves;
    bool hole;
} ProfileLoop;

typedef struct Solid Solid;
struct Solid {
    SolidKind kind;
    int count; /* of loops or of operands */
    const ProfileLoop *loops;
    const Solid *operands;
    Placement placement;
    Interval span; /* of z, or of the angle */
    const char *path;
    double radius;   /* of a fillet */
    int point_count; /* each names the edge nearest to it; none for all edges */
    const Vec3 *points;
};

/* Of the solid with unit density. */
typedef struct {
    Box3 bounds;
    int pieces;
    double volume;
    Vec3 centre;
    Vec3 inertia[3]; /* about that centre */
} SolidMeasure;

#endif
