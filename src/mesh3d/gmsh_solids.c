/* Every primitive is built where it finally lies, since Gmsh turns whatever it scales or mirrors into
 * splines. */
#include "mesh3d/gmsh_solids.h"

#include "mesh/gmsh_library.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

Status gmsh_begin_solids(Error *error)
{
    TRY(gmsh_begin(error));
    gmsh.OptionSetNumber("Geometry.Tolerance", 1e-9, &gmsh.code);
    gmsh.OptionSetNumber("Mesh.RandomFactor", 1e-9, &gmsh.code);
    return STATUS_OK;
}

static void add_volume(IntList *volumes, int tag)
{
    PUSH(*volumes, 3);
    PUSH(*volumes, tag);
}

/* Frees Gmsh's list. */
static void take_volumes(IntList *volumes, int *entities, size_t count)
{
    for (size_t i = 0; i + 1 < count; i += 2) {
        if (entities[i] == 3) {
            add_volume(volumes, entities[i + 1]);
        }
    }
    gmsh.Free(entities);
}

static Placement scaled(const Placement *placement, double scale)
{
    const Vec3 *axes = placement->axes;
    return (Placement){vec3_scale(placement->origin, scale),
                       {vec3_scale(axes[0], scale), vec3_scale(axes[1], scale), vec3_scale(axes[2], scale)}};
}

static int add_point(const Placement *plane, Vec2 point)
{
    Vec3 at = vec3_add(plane->origin, vec3_combine(plane->axes, (Vec3){point.x, point.y, 0}));
    return gmsh.ModelOccAddPoint(at.x, at.y, at.z, 0, -1, &gmsh.code);
}

/* Gmsh wants a hole to run the same way round as its outer loop. */
static int add_loop(const Placement *plane, const ProfileLoop *loop)
{
    IntList tags = {0};
    int first = add_point(plane, loop->curves[0].start);
    int start = first;
    for (int k = 0; k < loop->count; k++) {
        Curve own = loop->hole ? curve_reversed(&loop->curves[loop->count - 1 - k]) : loop->curves[k];
        const Curve *curve = &own;
        int pieces = 1 + (int)(fabs(curve->sweep) / (0.9 * PI)); /* an arc must stay below half a turn */
        for (int i = 1; i <= pieces; i++) {
            bool closes = i == pieces && k == loop->count - 1;
            int stop = closes ? first : add_point(plane, curve_point(curve, (double)i / pieces));
            PUSH(tags, curve->sweep == 0 ? gmsh.ModelOccAddLine(start, stop, -1, &gmsh.code)
                                         : gmsh.ModelOccAddCircleArc(start, add_point(plane, curve->centre),
                                                                     stop, -1, &gmsh.code));
            start = stop;
        }
    }
    int tag = gmsh.ModelOccAddCurveLoop(tags.items, (size_t)tags.count, -1, &gmsh.code);
    free(tags.items);
    return tag;
}

static void sweep_face(const Solid *solid, const Placement *plane, int face, IntList *volumes)
{
    int *made = NULL;
    size_t count = 0;
    double length = solid->span.high - solid->span.low;
    Vec3 at = plane->origin;
    if (solid->kind == SOLID_EXTRUSION) {
        Vec3 run = vec3_scale(plane->axes[2], length);
        gmsh.ModelOccExtrude((int[]){2, face}, 2, run.x, run.y, run.z, &made, &count, NULL, 0, NULL, 0, 0,
                             &gmsh.code);
    } else {
        Vec3 axis = vec3_unit(vec3_cross(plane->axes[0], plane->axes[2]));
        gmsh.ModelOccRevolve((int[]){2, face}, 2, at.x, at.y, at.z, axis.x, axis.y, axis.z, length, &made,
                             &count, NULL, 0, NULL, 0, 0, &gmsh.code);
    }
    take_volumes(volumes, made, count);
}

static IntList build_sweep(const Solid *solid, double scale)
{
    Placement plane = scaled(&solid->placement, scale);
    if (solid->kind == SOLID_EXTRUSION) {
        plane.origin = vec3_step(plane.origin, solid->span.low, plane.axes[2]);
    } else {
        Vec3 axis = vec3_unit(vec3_cross(plane.axes[0], plane.axes[2]));
        plane.axes[0] = vec3_rotate(plane.axes[0], axis, solid->span.low);
        plane.axes[2] = vec3_rotate(plane.axes[2], axis, solid->span.low);
    }
    IntList volumes = {0};
    IntList wires = {0};
    for (int i = 0; i < solid->count; i++) {
        PUSH(wires, add_loop(&plane, &solid->loops[i]));
        if (i == solid->count - 1 || !solid->loops[i + 1].hole) {
            sweep_face(solid, &plane,
                       gmsh.ModelOccAddPlaneSurface(wires.items, (size_t)wires.count, -1, &gmsh.code),
                       &volumes);
            wires.count = 0;
        }
    }
    free(wires.items);
    return volumes;
}

/* OpenCASCADE reports on a file to standard output, which is kept for results. */
static void import_quietly(const char *path, IntList *volumes)
{
    fflush(stdout);
    int output = dup(STDOUT_FILENO);
    int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    int *made = NULL;
    size_t count = 0;
    gmsh.ModelOccImportShapes(path, &made, &count, 1, "step", &gmsh.code);
    take_volumes(volumes, made, count);
    fflush(stdout);
    dup2(output, STDOUT_FILENO);
    close(output);
    close(nowhere);
}

static void turn(const IntList *volumes, Vec3 axis, double angle)
{
    if (angle != 0) {
        gmsh.ModelOccRotate(volumes->items, (size_t)volumes->count, 0, 0, 0, axis.x, axis.y, axis.z, angle,
                            &gmsh.code);
    }
}

static IntList build_file(const Solid *solid, double scale)
{
    Placement placement = scaled(&solid->placement, scale);
    IntList volumes = {0};
    gmsh.OptionSetString("Geometry.OCCTargetUnit", "MM", &gmsh.code);
    gmsh.OptionSetNumber("Geometry.OCCScaling", 1e-3 * vec3_norm(placement.axes[0]), &gmsh.code);
    import_quietly(solid->path, &volumes);
    gmsh.OptionSetNumber("Geometry.OCCScaling", 1, &gmsh.code);
    if (vec3_triple(placement.axes[0], placement.axes[1], placement.axes[2]) < 0) {
        gmsh.ModelOccMirror(volumes.items, (size_t)volumes.count, 0, 1, 0, 0, &gmsh.code);
    }
    Vec3 x = vec3_unit(placement.axes[0]); /* by Euler's angles: about z, then y, then z */
    Vec3 z = vec3_unit(placement.axes[2]);
    double azimuth = atan2(z.y, z.x);
    double tilt = atan2(hypot(z.x, z.y), z.z);
    Vec3 untilted = vec3_rotate(vec3_rotate(x, (Vec3){0, 0, 1}, -azimuth), (Vec3){0, 1, 0}, -tilt);
    turn(&volumes, (Vec3){0, 0, 1}, atan2(untilted.y, untilted.x));
    turn(&volumes, (Vec3){0, 1, 0}, tilt);
    turn(&volumes, (Vec3){0, 0, 1}, azimuth);
    Vec3 at = placement.origin;
    gmsh.ModelOccTranslate(volumes.items, (size_t)volumes.count, at.x, at.y, at.z, &gmsh.code);
    return volumes;
}

/* Takes both lists over. */
static IntList combine(SolidKind kind, IntList first, IntList second)
{
    if (first.count == 0 || second.count == 0) {
        bool keeps_first = first.count > 0 ? kind != SOLID_INTERSECTION : kind != SOLID_UNION;
        IntList dropped = keeps_first ? second : first;
        gmsh.ModelOccRemove(dropped.items, (size_t)dropped.count, 1, &gmsh.code);
        free(dropped.items);
        return keeps_first ? first : second;
    }
    int *made = NULL;
    int **sources = NULL;
    size_t *sizes = NULL;
    size_t count = 0;
    size_t source_count = 0;
    __typeof__(gmsh.ModelOccFuse) operation = kind == SOLID_UNION ? gmsh.ModelOccFuse : gmsh.ModelOccCut;
    operation = kind == SOLID_INTERSECTION ? gmsh.ModelOccIntersect : operation;
    operation(first.items, (size_t)first.count, second.items, (size_t)second.count, &made, &count, &sources,
              &sizes, &source_count, -1, 1, 1, &gmsh.code);
    gmsh_free_map(sources, sizes, source_count);
    free(second.items);
    first.count = 0;
    take_volumes(&first, made, count);
    return first;
}

/* The distinct faces or edges round some entities, as pairs. */
static IntList boundary_of(const IntList *entities)
{
    int *found = NULL;
    size_t count = 0;
    gmsh.ModelGetBoundary(entities->items, (size_t)entities->count, &found, &count, 0, 0, 0, &gmsh.code);
    IntList distinct = {0};
    for (size_t i = 0; i + 1 < count; i += 2) {
        bool seen = false;
        for (int k = 1; k < distinct.count; k += 2) {
            seen = seen || distinct.items[k] == abs(found[i + 1]);
        }
        if (!seen) {
            PUSH(distinct, found[i]);
            PUSH(distinct, abs(found[i + 1]));
        }
    }
    gmsh.Free(found);
    return distinct;
}

static int nearest_edge(const IntList *edges, Vec3 point)
{
    int nearest = 0;
    double least = INFINITY;
    for (int i = 1; i < edges->count; i += 2) {
        double *foot = NULL;
        double *parameter = NULL;
        size_t count = 0;
        size_t other_count = 0;
        gmsh.ModelGetClosestPoint(1, edges->items[i], (double[]){point.x, point.y, point.z}, 3, &foot, &count,
                                  &parameter, &other_count, &gmsh.code);
        double distance = count == 3 ? vec3_distance(point, (Vec3){foot[0], foot[1], foot[2]}) : INFINITY;
        nearest = distance < least ? edges->items[i] : nearest;
        least = lesser(least, distance);
        gmsh.Free(foot);
        gmsh.Free(parameter);
    }
    return nearest;
}

static IntList build_fillet(const Solid *solid, double scale)
{
    IntList volumes = gmsh_build_solid(solid->operands, scale);
    gmsh.ModelOccSynchronize(&gmsh.code);
    IntList faces = boundary_of(&volumes);
    IntList edges = boundary_of(&faces);
    IntList chosen = {0};
    for (int i = 0; i < (solid->point_count > 0 ? solid->point_count : edges.count / 2); i++) {
        PUSH(chosen, solid->point_count > 0 ? nearest_edge(&edges, vec3_scale(solid->points[i], scale))
                                            : edges.items[2 * i + 1]);
    }
    for (int i = 0; i < volumes.count / 2; i++) {
        volumes.items[i] = volumes.items[2 * i + 1];
    }
    int *made = NULL;
    size_t count = 0;
    if (chosen.count > 0) {
        gmsh.ModelOccFillet(volumes.items, (size_t)volumes.count / 2, chosen.items, (size_t)chosen.count,
                            &(double){scale * solid->radius}, 1, &made, &count, 1, &gmsh.code);
    }
    volumes.count = 0;
    take_volumes(&volumes, made, count);
    free(faces.items);
    free(edges.items);
    free(chosen.items);
    return volumes;
}

IntList gmsh_build_solid(const Solid *solid, double scale)
{
    switch (solid->kind) {
    case SOLID_EXTRUSION:
    case SOLID_REVOLUTION:
        return build_sweep(solid, scale);
    case SOLID_FILE:
        return build_file(solid, scale);
    case SOLID_FILLET:
        return build_fillet(solid, scale);
    default:
        break;
    }
    IntList volumes = gmsh_build_solid(solid->operands, scale);
    for (int i = 1; i < solid->count; i++) {
        volumes = combine(solid->kind, volumes, gmsh_build_solid(&solid->operands[i], scale));
    }
    return volumes;
}

/* The inertia of a point of unit mass, along one axis. */
static Vec3 point_inertia(Vec3 offset, int axis)
{
    Vec3 unit = {axis == 0, axis == 1, axis == 2};
    return vec3_cross(offset, vec3_cross(unit, offset));
}

static void add_piece(SolidMeasure *measure, int tag, double scale)
{
    Box3 box;
    Vec3 centre;
    double volume = 0;
    double *inertia = NULL;
    size_t count = 0;
    gmsh.ModelOccGetBoundingBox(3, tag, &box.low.x, &box.low.y, &box.low.z, &box.high.x, &box.high.y,
                                &box.high.z, &gmsh.code);
    gmsh.ModelOccGetMass(3, tag, &volume, &gmsh.code);
    gmsh.ModelOccGetCenterOfMass(3, tag, &centre.x, &centre.y, &centre.z, &gmsh.code);
    gmsh.ModelOccGetMatrixOfInertia(3, tag, &inertia, &count, &gmsh.code);
    if (count == 9 && volume > 0) {
        volume /= pow(scale, 3);
        Vec3 offset = vec3_sub(vec3_scale(centre, 1 / scale), measure->centre);
        double share = volume / (measure->volume + volume);
        for (long axis = 0; axis < 3; axis++) {
            Vec3 own = {inertia[3 * axis], inertia[3 * axis + 1], inertia[3 * axis + 2]};
            measure->inertia[axis] = vec3_step(vec3_step(measure->inertia[axis], pow(scale, -5), own),
                                               share * measure->volume, point_inertia(offset, (int)axis));
        }
        measure->centre = vec3_step(measure->centre, share, offset);
        measure->volume += volume;
        measure->pieces++;
        box3_include(&measure->bounds, vec3_scale(box.low, 1 / scale));
        box3_include(&measure->bounds, vec3_scale(box.high, 1 / scale));
    }
    gmsh.Free(inertia);
}

Status gmsh_measure_solid(const Solid *solid, double extent, SolidMeasure *measure, Error *error)
{
    TRY(gmsh_begin_solids(error));
    *measure = (SolidMeasure){.bounds = box3_empty()};
    IntList volumes = gmsh_build_solid(solid, gmsh_solid_scale(extent));
    for (int i = 1; i < volumes.count; i += 2) {
        add_piece(measure, volumes.items[i], gmsh_solid_scale(extent));
    }
    free(volumes.items);
    return gmsh_end("build the solid", error);
}
