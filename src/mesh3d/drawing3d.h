/* What the mesher is told about a 3D model. A drawing borrows all that it points to. */
#ifndef ARMATURE_MESH3D_DRAWING3D_H
#define ARMATURE_MESH3D_DRAWING3D_H

#include "geometry/solid.h"
#include "mesh/drawing.h"

typedef struct {
    const char *name;
    Solid solid;
    double volume; /* that it must have within the domain; 0 if that is not known */
    int body;
    bool singular; /* the field is singular at its edges */
    double size;   /* of its largest element; infinite for no limit */
    double skin;   /* the thickness of the elements at its faces; likewise */
} DrawnPart3d;

typedef struct {
    const char *name;
    Joint3 joint;
    Interval travel; /* the positions that the mesh must serve */
    bool zoned;      /* it takes its lane with it, and deforms no air */
} DrawnBody3d;

/* The outer faces repeat themselves, as `joint` carries them through `period`. */
typedef struct {
    Joint3 joint;
    Vec3 start, normal; /* a point of the plane that it starts from, and its normal */
    double period;
    double sign; /* -1 where the field is reversed */
} Periodicity3d;

/* A sliding surface: the plane through `centre` across `axis`, or the cylinder about that line. */
typedef struct {
    const char *name;
    Solid side; /* holds all of the domain on one side of it */
    Vec3 centre, axis;
    double radius; /* 0 for a plane */
    int body;
    int periodicity; /* along which the body wraps round, or -1 */
} DrawnZone3d;

typedef struct {
    int order;
    double size; /* the largest element inside `near`; infinite for no limit */
    Box3 near;
    double refinement; /* divides every automatic size */
    bool transient;    /* it is solved hundreds of times */
} MeshSettings3d;

typedef struct {
    int part_count, body_count, periodicity_count, zone_count;
    const DrawnPart3d *parts;
    DrawnBody3d *bodies;
    const Periodicity3d *periodicities;
    const DrawnZone3d *zones;
    Solid domain;     /* what no part fills is air */
    double extent;    /* the size of the device, which sets every tolerance */
    bool trim_travel; /* the bodies' travel is a guess, to be cut short where they would collide */
    MeshSettings3d settings;
} Drawing3d;

/* Points closer than this are one point. */
static inline double drawing3d_tolerance(const Drawing3d *drawing)
{
    return 1e-7 * drawing->extent;
}

static inline bool drawing3d_conducts(const Drawing3d *drawing)
{
    bool conducts = false;
    for (int part = 0; part < drawing->part_count; part++) {
        conducts = conducts || isfinite(drawing->parts[part].skin);
    }
    return conducts;
}

static inline int drawing3d_body_of(const Drawing3d *drawing, int part)
{
    return part >= 0 ? drawing->parts[part].body : BODY_FIXED;
}

static inline Vec3 drawing3d_place(const Drawing3d *drawing, int body, const double *positions, Vec3 point)
{
    return body < 0 ? point : joint3_move(&drawing->bodies[body].joint, positions[body], point);
}

static inline Vec3 drawing3d_turn(const Drawing3d *drawing, int body, const double *positions, Vec3 vector)
{
    return body < 0 ? vector : joint3_turn(&drawing->bodies[body].joint, positions[body], vector);
}

/* How far a point lies beyond a sliding surface. */
static inline double drawn_zone3d_height(const DrawnZone3d *zone, Vec3 point)
{
    Vec3 offset = vec3_sub(point, zone->centre);
    return zone->radius > 0 ? vec3_norm(vec3_across(offset, zone->axis)) - zone->radius
                            : vec3_dot(offset, zone->axis);
}

#endif
