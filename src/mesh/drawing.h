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
    bool hollow;   /* it has no field to solve, and no elements */
    bool singular; /* the field is singular at its corners */
    double size;   /* of its largest element; infinite for no limit */
    double skin;   /* the thickness of the elements at its surface; infinite for no layers */
} DrawnPart;

typedef struct {
    const char *name;
    Joint joint;
    Interval travel; /* the positions that the mesh must serve */
    double room;     /* between its parts and the nearer end of its zone */
    bool zoned;      /* it takes its lane with it, and deforms no air */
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
    double start, period;
    double sign; /* -1 where the field is reversed */
} Periodicity;

/* A band that is left out of the domain. Zones run side by side, and cut the model into lanes. A lane
 * is named by the body that carries all of it, or is BODY_FIXED. */
typedef struct {
    const char *name;
    Periodicity course; /* along +x, +y or anticlockwise; its period is 0 if it has two ends */
    bool wraps;         /* that is the period of the model, not a whole turn */
    Interval across;    /* its faces, as joint_across has them */
    bool sliding;       /* a mere slit */
    int bodies[2];      /* the lanes at its low and high faces */
} DrawnZone;

/* A large triangle that the user has drawn, anticlockwise. */
typedef struct {
    Vec2 corners[3];
    Vec2 inside; /* says which part it lies in, unless one of its sides does */
} Patch;

typedef struct {
    int order;
    double size; /* the largest element inside `near`; infinite for no limit */
    Box near;
    double refinement; /* divides every automatic size */
    bool fine;         /* for point values and forces on magnets, which need more than other integrals */
    int divisions;     /* of each side of each triangle, once the mesh is made */
    int patch_count;   /* 0 for an automatic mesh */
    const Patch *patches;
} MeshSettings;

typedef struct {
    int part_count, body_count, border_count, periodicity_count, zone_count;
    const DrawnPart *parts;
    const DrawnBody *bodies;
    const DrawnBorder *borders;
    const Periodicity *periodicities;
    const DrawnZone *zones; /* in rising order across */
    Shape domain;           /* what no part fills is air */
    double extent;          /* the size of the device, which sets every tolerance */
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

/* Whether a part, the air or the outside has elements. */
static inline bool drawing_meshes(const Drawing *drawing, int part)
{
    return part == PART_AIR || (part >= 0 && !drawing->parts[part].hollow);
}

static inline int drawing_lane_of(const Drawing *drawing, int body)
{
    return body >= 0 && drawing->bodies[body].zoned ? body : BODY_FIXED;
}

int drawing_lane_at(const Drawing *drawing, Vec2 point);

/* The sliding zone that holds a point, or NULL. */
const DrawnZone *drawing_slit_at(const Drawing *drawing, Vec2 point);

/* The nearest point on the low face (0) or the high one (1). */
Vec2 drawn_zone_project(const DrawnZone *zone, int face, Vec2 point);

/* 1 if a lane's positive travel is along the zones, or -1. */
double drawing_lane_sense(const Drawing *drawing, int lane);

/* How far a lane has moved along the zones. */
double drawing_lane_shift(const Drawing *drawing, int lane, const double *positions);

/* The periodic images of a lane that cover the model's own period: how many, and the first. */
int drawing_lane_images(const Drawing *drawing, int lane, const double *positions, double *first);

/* The coordinate that a periodicity advances. An angle is taken within half a turn of the period's middle. */
double periodicity_along(const Periodicity *periodicity, Vec2 point);

#endif
