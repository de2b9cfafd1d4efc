#include "mesh/gmsh.h"

#include "mesh/gmsh_library.h"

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
    gmsh_free_map(sources, source_sizes, source_count);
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
    TRY(gmsh_begin(error));
    Frame frame = {curves->items[0].start, GMSH_OCC_TOLERANCE / tolerance};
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
    return gmsh_end("intersect the outlines", error);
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
        gmsh.ModelMeshGetElementsByType(GMSH_TRIANGLE, &tags, &count, &nodes, &node_count, polygon + 1, 0, 1,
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
    TRY(gmsh_begin(error));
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
    return gmsh_end("mesh the model", error);
}
