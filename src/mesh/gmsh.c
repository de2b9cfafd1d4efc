#include "mesh/gmsh.h"

#include <dlfcn.h>
#include <gmshc.h>
#include <locale.h>
#include <stdio.h>

#define TEXT(x) #x
#define LIBRARY_NAME(major, minor) "libgmsh.so." TEXT(major) "." TEXT(minor)

// clang-format off
#define GMSH_FUNCTIONS(X) \
    X(Initialize) X(Finalize) X(Clear) X(Free) X(OptionSetNumber) X(LoggerGetLastError) \
    X(ModelGetEntities) X(ModelGetValue) X(ModelGetParametrizationBounds) \
    X(ModelOccAddPoint) X(ModelOccAddLine) X(ModelOccAddCircleArc) X(ModelOccFragment) \
    X(ModelOccSynchronize) X(ModelGeoAddPoint) X(ModelGeoAddLine) X(ModelGeoAddCurveLoop) \
    X(ModelGeoAddPlaneSurface) X(ModelGeoMeshSetTransfiniteCurve) X(ModelGeoSynchronize) \
    X(ModelMeshSetSizeCallback) X(ModelMeshGenerate) X(ModelMeshGetNodes) \
    X(ModelMeshGetElementsByType)
// clang-format on

static struct {
#define DECLARE(name) __typeof__(gmsh##name) *name; // NOLINT(bugprone-macro-parentheses)
    GMSH_FUNCTIONS(DECLARE)
#undef DECLARE
    bool loaded, running;
    int code; /* unused by us: with AbortOnError = 1 failures show only in the log */
} gmsh;

enum { TRIANGLE_TYPE = 2 };

/* OpenCASCADE works to a fixed tolerance, so lengths are scaled to make ours this much. */
static const double OCC_TOLERANCE = 1e-6;

static const struct {
    const char *name;
    double value;
} OPTIONS[] = {
    {"General.Terminal", 0},
    {"General.Verbosity", 1},
    {"General.AbortOnError", 1}, /* the default throws through OpenMP, which aborts the process */
    {"General.NumThreads", 1},   /* one thread repeats exactly */
    {"Geometry.AutoCoherence", 0},
    {"Geometry.ToleranceBoolean", OCC_TOLERANCE},
    {"Geometry.Tolerance", 1e-14},
    {"Mesh.Algorithm", 5}, /* Delaunay; the frontal one leaves holes in a steep grading */
    {"Mesh.MeshSizeExtendFromBoundary", 0},
    {"Mesh.LcIntegrationPrecision", 1e-2},
    {"Mesh.ToleranceEdgeLength", 0},
    {"Mesh.RandomFactor", 1e-12}, /* a share of the whole, which is 1e9 times the smallest side */
};

static Status load(Error *error)
{
    const char *name = LIBRARY_NAME(GMSH_API_VERSION_MAJOR, GMSH_API_VERSION_MINOR);
    void *library = dlopen(name, RTLD_LAZY | RTLD_LOCAL);
    if (!library) {
        return FAIL(error, "cannot load Gmsh (Debian's package libgmsh-dev): %s", dlerror());
    }
#define RESOLVE(function) \
    *(void **)&gmsh.function = dlsym(library, "gmsh" #function); \
    if (!gmsh.function) { \
        return FAIL(error, "%s lacks gmsh" #function, name); \
    }
    GMSH_FUNCTIONS(RESOLVE)
#undef RESOLVE
    gmsh.loaded = true;
    return STATUS_OK;
}

static Status begin(Error *error)
{
    if (!gmsh.loaded) {
        TRY(load(error));
    }
    if (!gmsh.running) {
        gmsh.Initialize(0, NULL, 0, &gmsh.code);
        setlocale(LC_ALL, "C"); /* which Gmsh has changed */
        for (size_t i = 0; i < sizeof OPTIONS / sizeof *OPTIONS; i++) {
            gmsh.OptionSetNumber(OPTIONS[i].name, OPTIONS[i].value, &gmsh.code);
        }
        gmsh.running = true;
    }
    return STATUS_OK;
}

/* After a failure Gmsh reports success and makes no mesh, until it is started anew. */
static Status end(const char *task, Error *error)
{
    char *message = NULL;
    gmsh.LoggerGetLastError(&message, &gmsh.code);
    Status status = message && *message ? FAIL(error, "Gmsh could not %s: %s", task, message) : STATUS_OK;
    gmsh.Free(message);
    gmsh.Clear(&gmsh.code);
    if (status != STATUS_OK) {
        gmsh.Finalize(&gmsh.code);
        gmsh.running = false;
    }
    return status;
}

/* Gmsh's coordinates are (ours - origin) × scale. */
typedef struct {
    Vec2 origin;
    double scale;
} Frame;

static Vec2 to_gmsh(Frame frame, Vec2 point)
{
    return vec2_scale(vec2_sub(point, frame.origin), frame.scale);
}

static Vec2 from_gmsh(Frame frame, const double *xyz)
{
    return vec2_step(frame.origin, 1 / frame.scale, (Vec2){xyz[0], xyz[1]});
}

static int add_occ_point(Frame frame, Vec2 point)
{
    Vec2 at = to_gmsh(frame, point);
    return gmsh.ModelOccAddPoint(at.x, at.y, 0, 0, -1, &gmsh.code);
}

static void add_occ_curve(Frame frame, const Curve *curve, IntList *entities)
{
    int pieces = 1 + (int)(fabs(curve->sweep) / (0.9 * PI)); /* an arc must stay below half a turn */
    int start = add_occ_point(frame, curve->start);
    for (int i = 1; i <= pieces; i++) {
        int stop = add_occ_point(frame, curve_point(curve, (double)i / pieces));
        int tag = curve->sweep == 0 ? gmsh.ModelOccAddLine(start, stop, -1, &gmsh.code)
                                    : gmsh.ModelOccAddCircleArc(start, add_occ_point(frame, curve->centre),
                                                                stop, -1, &gmsh.code);
        PUSH(*entities, 1);
        PUSH(*entities, tag);
        start = stop;
    }
}

static void fragment(const IntList *entities)
{
    int *pieces = NULL;
    int **sources = NULL;
    size_t *source_sizes = NULL;
    size_t piece_count = 0;
    size_t source_count = 0;
    gmsh.ModelOccFragment(entities->items, (size_t)entities->count, NULL, 0, &pieces, &piece_count, &sources,
                          &source_sizes, &source_count, -1, 1, 1, &gmsh.code);
    for (size_t i = 0; i < source_count; i++) {
        gmsh.Free(sources[i]);
    }
    gmsh.Free(sources);
    gmsh.Free(source_sizes);
    gmsh.Free(pieces);
    gmsh.ModelOccSynchronize(&gmsh.code);
}

static void read_curve(Frame frame, int tag, CurveList *pieces)
{
    double *low = NULL;
    double *high = NULL;
    double *xyz = NULL;
    size_t count = 0;
    gmsh.ModelGetParametrizationBounds(1, tag, &low, &count, &high, &count, &gmsh.code);
    if (count == 1) {
        double parameters[3] = {*low, (*low + *high) / 2, *high};
        gmsh.ModelGetValue(1, tag, parameters, 3, &xyz, &count, &gmsh.code);
    }
    if (xyz && count == 9) {
        PUSH(*pieces,
             curve_through(from_gmsh(frame, xyz), from_gmsh(frame, xyz + 3), from_gmsh(frame, xyz + 6)));
    }
    gmsh.Free(low);
    gmsh.Free(high);
    gmsh.Free(xyz);
}

Status gmsh_split_curves(const CurveList *curves, double tolerance, CurveList *pieces, Error *error)
{
    TRY(begin(error));
    Frame frame = {curves->items[0].start, OCC_TOLERANCE / tolerance};
    IntList entities = {0};
    for (int i = 0; i < curves->count; i++) {
        if (curve_length(&curves->items[i]) > 2 * tolerance) {
            add_occ_curve(frame, &curves->items[i], &entities);
        }
    }
    fragment(&entities);
    free(entities.items);

    int *found = NULL;
    size_t count = 0;
    gmsh.ModelGetEntities(&found, &count, 1, &gmsh.code);
    for (size_t i = 1; i < count; i += 2) {
        read_curve(frame, found[i], pieces);
    }
    gmsh.Free(found);
    return end("intersect the outlines", error);
}

/* One triangulation in progress. Gmsh's tags count from 1. */
typedef struct {
    const Polygons *polygons;
    PointList *points;
    Frame frame;
    int *tag_of_point;
    IntList point_of_tag;
    int *last_side; /* for each point, the latest side that starts there, or 0 */
    int side_count;
    int *side_end, *earlier_side; /* by tag */
} Job;

static double size_callback(int dimension, int tag, double x, double y, double z, void *data)
{
    const Job *job = data;
    if (dimension < 2) {
        return 1e22;
    }
    Vec2 point = from_gmsh(job->frame, (double[]){x, y, z});
    return job->frame.scale * job->polygons->size(job->polygons->context, tag - 1, point);
}

static int corner_tag(Job *job, int point)
{
    if (job->tag_of_point[point] == 0) {
        Vec2 at = to_gmsh(job->frame, job->points->items[point]);
        PUSH(job->point_of_tag, point);
        job->tag_of_point[point] =
            gmsh.ModelGeoAddPoint(at.x, at.y, 0, 1e20, job->point_of_tag.count, &gmsh.code);
    }
    return job->tag_of_point[point];
}

/* Negative where a neighbouring polygon already has this side, the other way round. */
static int side_tag(Job *job, int from, int to)
{
    for (int tag = job->last_side[to]; tag > 0; tag = job->earlier_side[tag]) {
        if (job->side_end[tag] == from) {
            return -tag;
        }
    }
    int tag = ++job->side_count;
    job->side_end[tag] = to;
    job->earlier_side[tag] = job->last_side[from];
    job->last_side[from] = tag;
    int start = corner_tag(job, from);
    gmsh.ModelGeoAddLine(start, corner_tag(job, to), tag, &gmsh.code);
    gmsh.ModelGeoMeshSetTransfiniteCurve(tag, 2, "Progression", 1, &gmsh.code);
    return tag;
}

static int add_loop(Job *job, int loop)
{
    int first = loop > 0 ? job->polygons->loop_ends.items[loop - 1] : 0;
    int count = job->polygons->loop_ends.items[loop] - first;
    const int *corners = job->polygons->corners.items + first;
    int *sides = NEW(int, count);
    for (int i = 0; i < count; i++) {
        sides[i] = side_tag(job, corners[i], corners[(i + 1) % count]);
    }
    int tag = gmsh.ModelGeoAddCurveLoop(sides, (size_t)count, loop + 1, 0, &gmsh.code);
    free(sides);
    return tag;
}

static void add_polygons(Job *job)
{
    int loop = 0;
    for (int polygon = 0; polygon < job->polygons->polygon_ends.count; polygon++) {
        IntList loops = {0};
        for (; loop < job->polygons->polygon_ends.items[polygon]; loop++) {
            PUSH(loops, add_loop(job, loop));
        }
        gmsh.ModelGeoAddPlaneSurface(loops.items, (size_t)loops.count, polygon + 1, &gmsh.code);
        free(loops.items);
    }
    gmsh.ModelGeoSynchronize(&gmsh.code);
}

/* Returns the point of each of Gmsh's nodes. The corners come first, in the order of their tags. */
static int *read_nodes(Job *job)
{
    size_t *tags = NULL;
    double *xyz = NULL;
    double *unused = NULL;
    size_t count = 0;
    size_t other_count = 0;
    gmsh.ModelMeshGetNodes(&tags, &count, &xyz, &other_count, &unused, &other_count, -1, -1, 0, 0,
                           &gmsh.code);
    size_t highest = 0;
    for (size_t i = 0; i < count; i++) {
        highest = tags[i] > highest ? tags[i] : highest;
    }
    int *point_of_node = NEW(int, (long)highest + 1);
    for (size_t i = 0; i < count; i++) {
        bool corner = i < (size_t)job->point_of_tag.count;
        point_of_node[tags[i]] =
            corner ? job->point_of_tag.items[i] : PUSH(*job->points, from_gmsh(job->frame, xyz + 3 * i));
    }
    gmsh.Free(tags);
    gmsh.Free(xyz);
    gmsh.Free(unused);
    return point_of_node;
}

static void read_triangles(Job *job, Triangulation *triangles)
{
    int *point_of_node = read_nodes(job);
    for (int polygon = 0; polygon < job->polygons->polygon_ends.count; polygon++) {
        size_t *tags = NULL;
        size_t *nodes = NULL;
        size_t count = 0;
        size_t node_count = 0;
        gmsh.ModelMeshGetElementsByType(TRIANGLE_TYPE, &tags, &count, &nodes, &node_count, polygon + 1, 0, 1,
                                        &gmsh.code);
        for (size_t i = 0; i < node_count; i++) {
            PUSH(triangles->vertices, point_of_node[nodes[i]]);
        }
        PUSH(triangles->polygon_ends, triangles->vertices.count / 3);
        gmsh.Free(tags);
        gmsh.Free(nodes);
    }
    free(point_of_node);
}

Status gmsh_triangulate(const Polygons *polygons, PointList *points, Triangulation *triangles, Error *error)
{
    TRY(begin(error));
    Job job = {
        .polygons = polygons,
        .points = points,
        .frame = {points->items[0], 1 / polygons->extent},
        .tag_of_point = NEW(int, points->count),
        .last_side = NEW(int, points->count),
        .side_end = NEW(int, polygons->corners.count + 1),
        .earlier_side = NEW(int, polygons->corners.count + 1),
    };
    add_polygons(&job);
    gmsh.ModelMeshSetSizeCallback(size_callback, &job, &gmsh.code);
    gmsh.ModelMeshGenerate(2, &gmsh.code);
    read_triangles(&job, triangles);
    free(job.tag_of_point);
    free(job.point_of_tag.items);
    free(job.last_side);
    free(job.side_end);
    free(job.earlier_side);
    return end("mesh the model", error);
}
