/* What the mesher is told about a 2D model. A drawing borrows all that it points to. */
#ifndef ARMATURE_MESH_DRAWING_H
#define ARMATURE_MESH_DRAWING_H

#include "geometry/joint.h"
#include "geometry/shape.h"

enum { PART_AIR = -1, PART_OUTSIDE = -2 };
enum { BODY_FIXED = -1 };

typedef struct {
    const char *name;
    Shape shape;
    int body;
    bool singular; /* the field is singular at its corners */
    double size;   /* of its largest element; infinite for no limit */
    double skin;   /* the thickness of the elements at its surface; infinite for no layers */
} DrawnPart;

typedef struct {
    const char *name;
    Joint joint;
    Interval travel; /* the positions that the mesh must serve */
} DrawnBody;

/* A stretch of the outer edge. Where borders overlap, the last one holds. */
typedef struct {
    const char *name;
    int curve_count; /* 0 for the whole outer edge */
    const Curve *curves;
    bool seam;     /* the device goes on beyond it: an axis or a plane of symmetry */
    bool axis;     /* point values on it need smaller elements */
    bool optional; /* it may match nothing */
} DrawnBorder;

/* The outer edge repeats itself, as `joint` carries it through `period`. */
typedef struct {
    Joint joint;
    double period;
    double sign; /* -1 where the field is reversed */
} Periodicity;

typedef struct {
    int order;
    double size; /* the largest element inside `near`; infinite for no limit */
    Box near;
    double refinement; /* divides every automatic size */
    bool fine;         /* for point values and forces on magnets, which need more than other integrals */
} MeshSettings;

typedef struct {
    int part_count, body_count, border_count, periodicity_count;
    const DrawnPart *parts;
    const DrawnBody *bodies;
    const DrawnBorder *borders;
    const Periodicity *periodicities;
    Shape domain;  /* what no part fills is air */
    double extent; /* the size of the device, which sets every tolerance */
    MeshSettings settings;
} Drawing;

/* Points closer than this are one point. */
static inline double drawing_tolerance(const Drawing *drawing)
{
    return 1e-8 * drawing->extent;
}

static inline int drawing_body_of(const Drawing *drawing, int part)
{
    return part >= 0 ? drawing->parts[part].body : BODY_FIXED;
}

#endif
