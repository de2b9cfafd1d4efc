#include "mesh3d/gmsh_surfaces.h"

#include "mesh/gmsh_library.h"
#include "mesh3d/gmsh_solids.h"

/* One of Gmsh's volumes, and which solids it lies in. */
typedef struct {
    int tag;
    bool inside;
    int other_part; /* that overlaps its own, or PART_AIR */
    Cell cell;
} Piece;

typedef struct {
    const Drawing3d *drawing;
    double scale;
    LIST(Piece) pieces; /* in the end, those of the cells */
    IntList faces;      /* the tag of each sheet */
    Surface plan;       /* only its cells and sheets */
    const Sizing3d *sizing;
    IntList part_of[3], body_of[3]; /* of each point, curve and face, by its tag */
} Job;

static Piece *piece_tagged(Job *job, int tag)
{
    for (int i = 0; i < job->pieces.count; i++) {
        if (job->pieces.items[i].tag == tag) {
            return &job->pieces.items[i];
        }
    }
    int index = PUSH(job->pieces, (Piece){.tag = tag, .other_part = PART_AIR, .cell = {.part = PART_AIR}});
    return &job->pieces.items[index];
}

/* The solids are the domain, then the parts, then the zones' sides. */
static void note_piece(Job *job, int solid, int tag)
{
    Piece *piece = piece_tagged(job, tag);
    int part = solid - 1;
    if (solid == 0) {
        piece->inside = true;
    } else if (part >= job->drawing->part_count) {
        piece->cell.sides |= 1U << (part - job->drawing->part_count);
    } else if (piece->cell.part != part) {
        piece->other_part = piece->cell.part;
        piece->cell.part = part;
    }
}

/* The two faces of half a turn lie in one plane, and would be one face but for a line along the axis. */
static void add_half_turn_axes(const Job *job, IntList *entities)
{
    const Drawing3d *drawing = job->drawing;
    for (int p = 0; p < drawing->periodicity_count; p++) {
        const Joint3 *joint = &drawing->periodicities[p].joint;
        if (!joint->pivots || fabs(drawing->periodicities[p].period - PI) > 1e-6) {
            continue;
        }
        int ends[2];
        for (int i = 0; i < 2; i++) {
            Vec3 at = vec3_step(joint->centre, (i == 0 ? -2e3 : 2e3) * drawing->extent, joint->axis);
            at = vec3_scale(at, job->scale);
            ends[i] = gmsh.ModelOccAddPoint(at.x, at.y, at.z, 0, -1, &gmsh.code);
        }
        PUSH(*entities, 1);
        PUSH(*entities, gmsh.ModelOccAddLine(ends[0], ends[1], -1, &gmsh.code));
    }
}

static void cut_into_pieces(Job *job)
{
    const Drawing3d *drawing = job->drawing;
    IntList volumes = {0};
    IntList solids = {0};
    for (int i = 0; i <= drawing->part_count + drawing->zone_count; i++) {
        const Solid *solid =
            i > drawing->part_count ? &drawing->zones[i - 1 - drawing->part_count].side : &drawing->domain;
        IntList own = gmsh_build_solid(
            i > 0 && i <= drawing->part_count ? &drawing->parts[i - 1].solid : solid, job->scale);
        for (int k = 1; k < own.count; k += 2) {
            PUSH(volumes, 3);
            PUSH(volumes, own.items[k]);
            PUSH(solids, i);
        }
        free(own.items);
    }
    add_half_turn_axes(job, &volumes);
    int *made = NULL;
    int **sources = NULL;
    size_t *sizes = NULL;
    size_t count = 0;
    size_t source_count = 0;
    gmsh.ModelOccFragment(volumes.items, (size_t)volumes.count, NULL, 0, &made, &count, &sources, &sizes,
                          &source_count, -1, 1, 1, &gmsh.code);
    for (size_t i = 0; i < source_count && i < (size_t)solids.count; i++) {
        for (size_t k = 1; k < sizes[i]; k += 2) {
            note_piece(job, solids.items[i], sources[i][k]);
        }
    }
    for (size_t i = (size_t)solids.count; i < source_count; i++) { /* but for what bounds a face */
        gmsh.ModelOccRemove(sources[i], sizes[i], 1, &gmsh.code);
    }
    gmsh_free_map(sources, sizes, source_count);
    gmsh.Free(made);
    free(volumes.items);
    free(solids.items);
}

static Vec3 centre_of(const Job *job, int dimension, int tag)
{
    Vec3 centre = {0};
    gmsh.ModelOccGetCenterOfMass(dimension, tag, &centre.x, &centre.y, &centre.z, &gmsh.code);
    return vec3_scale(centre, 1 / job->scale);
}

static double mass_of(const Job *job, int dimension, int tag)
{
    double mass = 0;
    gmsh.ModelOccGetMass(dimension, tag, &mass, &gmsh.code);
    return mass / pow(job->scale, dimension);
}

static Status keep_cells(Job *job, Error *error)
{
    int kept = 0;
    for (int i = 0; i < job->pieces.count; i++) {
        Piece piece = job->pieces.items[i];
        if (!piece.inside) {
            gmsh.ModelOccRemove((int[]){3, piece.tag}, 2, 1, &gmsh.code);
        } else if (piece.other_part >= 0) {
            Vec3 at = centre_of(job, 3, piece.tag);
            return FAIL(error,
                        "regions \"%s\" and \"%s\" overlap round (%.4g, %.4g, %.4g); subtract one shape from "
                        "the other",
                        job->drawing->parts[piece.other_part].name, job->drawing->parts[piece.cell.part].name,
                        at.x, at.y, at.z);
        } else {
            piece.cell.volume = mass_of(job, 3, piece.tag);
            PUSH(job->plan.cells, piece.cell);
            job->pieces.items[kept++] = piece;
        }
    }
    job->pieces.count = kept;
    gmsh.ModelOccSynchronize(&gmsh.code);
    return kept > 0 ? STATUS_OK
                    : FAIL(error, "the air is empty, or OpenCASCADE cannot cut the solids where they meet");
}

static Status check_parts(const Job *job, Error *error)
{
    for (int part = 0; part < job->drawing->part_count; part++) {
        const DrawnPart3d *drawn = &job->drawing->parts[part];
        double volume = 0;
        for (int c = 0; c < job->plan.cells.count; c++) {
            volume += job->plan.cells.items[c].part == part ? job->plan.cells.items[c].volume : 0;
        }
        if (volume == 0 || volume < (1 - 1e-4) * drawn->volume) {
            return FAIL(error, "region \"%s\" reaches outside the air", drawn->name);
        }
    }
    return STATUS_OK;
}

/* The tags of what bounds an entity. The caller frees the list. */
static IntList bounds_of(int dimension, int tag)
{
    int *found = NULL;
    size_t count = 0;
    gmsh.ModelGetBoundary((int[]){dimension, tag}, 2, &found, &count, 0, 0, 0, &gmsh.code);
    IntList tags = {0};
    for (size_t i = 1; i < count; i += 2) {
        PUSH(tags, abs(found[i]));
    }
    gmsh.Free(found);
    return tags;
}

static void find_sheets(Job *job)
{
    for (int cell = 0; cell < job->pieces.count; cell++) {
        IntList faces = bounds_of(3, job->pieces.items[cell].tag);
        for (int i = 0; i < faces.count; i++) {
            int sheet = 0;
            while (sheet < job->faces.count && job->faces.items[sheet] != faces.items[i]) {
                sheet++;
            }
            if (sheet == job->faces.count) {
                PUSH(job->faces, faces.items[i]);
                PUSH(job->plan.sheets, (Sheet){{cell, -1}, false});
            } else {
                job->plan.sheets.items[sheet].cells[1] = cell;
            }
        }
        free(faces.items);
    }
}

static void make_periodic(Job *job, const Periodicity3d *periodicity, int sheet, int image)
{
    Vec3 origin = vec3_scale(joint3_move(&periodicity->joint, periodicity->period, (Vec3){0}), job->scale);
    Vec3 x = joint3_turn(&periodicity->joint, periodicity->period, (Vec3){1, 0, 0});
    Vec3 y = joint3_turn(&periodicity->joint, periodicity->period, (Vec3){0, 1, 0});
    Vec3 z = vec3_cross(x, y);
    double affine[16] = {x.x, y.x, z.x, origin.x, x.y, y.y, z.y, origin.y,
                         x.z, y.z, z.z, origin.z, 0,   0,   0,   1};
    gmsh.ModelMeshSetPeriodic(2, &job->faces.items[image], 1, &job->faces.items[sheet], 1, affine, 16,
                              &gmsh.code);
    job->plan.sheets.items[sheet].periodic = job->plan.sheets.items[image].periodic = true;
}

/* Returns the area that found an image. */
static double pair_sheets(Job *job, const Periodicity3d *periodicity, const Vec3 *centres,
                          const double *areas)
{
    double paired = 0;
    bool *is_image = NEW(bool, job->faces.count);
    for (int sheet = 0; sheet < job->faces.count; sheet++) {
        Vec3 moved = joint3_move(&periodicity->joint, periodicity->period, centres[sheet]);
        for (int image = 0; image < job->faces.count && areas[sheet] > 0 && !is_image[sheet]; image++) {
            if (image != sheet && fabs(areas[image] - areas[sheet]) < 1e-6 * areas[sheet] &&
                vec3_distance(moved, centres[image]) < 100 * drawing3d_tolerance(job->drawing)) {
                make_periodic(job, periodicity, sheet, image);
                is_image[image] = true;
                paired += areas[sheet];
            }
        }
    }
    free(is_image);
    return paired;
}

/* Every outer face that lies in the plane at the start of a period must have its image. */
static Status pair_periods(Job *job, Error *error)
{
    Vec3 *centres = NEW(Vec3, job->faces.count);
    double *areas = NEW(double, job->faces.count);
    for (int sheet = 0; sheet < job->faces.count && job->drawing->periodicity_count > 0; sheet++) {
        centres[sheet] = centre_of(job, 2, job->faces.items[sheet]);
        areas[sheet] =
            job->plan.sheets.items[sheet].cells[1] < 0 ? mass_of(job, 2, job->faces.items[sheet]) : 0;
    }
    bool whole = true;
    for (int p = 0; p < job->drawing->periodicity_count; p++) {
        const Periodicity3d *periodicity = &job->drawing->periodicities[p];
        whole = pair_sheets(job, periodicity, centres, areas) > 0 && whole;
        for (int sheet = 0; sheet < job->faces.count; sheet++) {
            double height = vec3_dot(periodicity->normal, vec3_sub(centres[sheet], periodicity->start));
            bool at_start = areas[sheet] > 0 && fabs(height) < 100 * drawing3d_tolerance(job->drawing);
            whole = whole && (!at_start || job->plan.sheets.items[sheet].periodic);
        }
    }
    free(centres);
    free(areas);
    return whole ? STATUS_OK
                 : FAIL(error, "the two periodic faces must look alike; shift the period, so that no region "
                               "ends on one");
}

static void set_by_tag(IntList *list, int tag, int value, int nothing)
{
    while (list->count <= tag) {
        PUSH(*list, nothing);
    }
    list->items[tag] = value > list->items[tag] ? value : list->items[tag];
}

static void assign_entity(Job *job, int dimension, int tag, int part, int body)
{
    set_by_tag(&job->part_of[dimension], tag, part, PART_AIR);
    set_by_tag(&job->body_of[dimension], tag, body, BODY_FIXED);
    IntList bounds = dimension > 0 ? bounds_of(dimension, tag) : (IntList){0};
    for (int i = 0; i < bounds.count; i++) {
        assign_entity(job, dimension - 1, bounds.items[i], part, body);
    }
    free(bounds.items);
}

/* Of two parts that share a face, the one with the smaller elements speaks for it. */
static void assign_entities(Job *job, const Surface *coarse)
{
    const DrawnPart3d *parts = job->drawing->parts;
    for (int sheet = 0; sheet < job->faces.count; sheet++) {
        int own = surface_part(coarse, sheet, 0);
        int other = surface_part(coarse, sheet, 1);
        int part = own < 0 || (other >= 0 && parts[other].size < parts[own].size) ? other : own;
        assign_entity(job, 2, job->faces.items[sheet], part, surface_sheet_body(coarse, job->drawing, sheet));
    }
}

static double size_callback(int dimension, int tag, double x, double y, double z, void *data)
{
    const Job *job = data;
    const Drawing3d *drawing = job->drawing;
    Vec3 point = vec3_scale((Vec3){x, y, z}, 1 / job->scale);
    if (!job->sizing) {
        return job->scale *
               (drawing->extent / 4 + box3_separation(drawing->settings.near, (Box3){point, point}));
    }
    bool known = dimension >= 0 && dimension < 3 && tag >= 0 && tag < job->part_of[dimension].count;
    double size =
        sizing3d_limit(job->sizing, drawing, known ? job->part_of[dimension].items[tag] : PART_AIR, point);
    int body = known ? job->body_of[dimension].items[tag] : BODY_FIXED;
    for (int frame = 0; frame < job->sizing->frame_count; frame++) {
        if (frame == body + 1 ||
            (known && drawing->zone_count > 0 && job->part_of[dimension].items[tag] < 0)) {
            size = size_field3d_at(&job->sizing->frames[frame], point, size);
        }
    }
    for (int i = 0; i < drawing->periodicity_count;
         i++) { /* Gmsh copies the first face's mesh to its image */
        const Periodicity3d *periodicity = &drawing->periodicities[i];
        size = size_field3d_at(&job->sizing->frames[body + 1],
                               joint3_move(&periodicity->joint, periodicity->period, point), size);
    }
    return job->scale * size;
}

/* By their tags. The caller frees them. */
static Vec3 *read_nodes(const Job *job, int *highest)
{
    size_t *tags = NULL;
    double *xyz = NULL;
    double *unused = NULL;
    size_t count = 0;
    size_t other_count = 0;
    gmsh.ModelMeshGetNodes(&tags, &count, &xyz, &other_count, &unused, &other_count, -1, -1, 0, 0,
                           &gmsh.code);
    *highest = 0;
    for (size_t i = 0; i < count; i++) {
        *highest = (int)tags[i] > *highest ? (int)tags[i] : *highest;
    }
    Vec3 *nodes = NEW(Vec3, *highest + 1L);
    for (size_t i = 0; i < count; i++) {
        nodes[tags[i]] = vec3_scale((Vec3){xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]}, 1 / job->scale);
    }
    gmsh.Free(tags);
    gmsh.Free(xyz);
    gmsh.Free(unused);
    return nodes;
}

/* Returns whether it has any. */
static bool read_facets(const Job *job, int sheet, Surface *surface)
{
    size_t *tags = NULL;
    size_t *nodes = NULL;
    size_t count = 0;
    size_t node_count = 0;
    gmsh.ModelMeshGetElementsByType(GMSH_CURVED_TRIANGLE, &tags, &count, &nodes, &node_count,
                                    job->faces.items[sheet], 0, 1, &gmsh.code);
    const Vec3 *points = surface->points.items;
    for (const size_t *own = nodes; own < nodes + 6 * count; own += 6) {
        Facet facet = {.vertex = {(int)own[0], (int)own[1], (int)own[2]}, .sheet = sheet};
        for (int i = 0; i < 3; i++) {
            Vec3 chord = vec3_sub(points[own[(i + 1) % 3]], points[own[i]]);
            Vec3 bulge = vec3_across(vec3_sub(points[own[3 + i]], vec3_step(points[own[i]], 0.5, chord)),
                                     vec3_unit(chord));
            facet.bulge[i] = vec3_norm(bulge) > 1e-6 * vec3_norm(chord) ? bulge : (Vec3){0};
        }
        PUSH(surface->facets, facet);
    }
    gmsh.Free(tags);
    gmsh.Free(nodes);
    return count > 0;
}

/* The points include the middles of the sides, which no facet names. */
static Status mesh_faces(Job *job, int facets_per_turn, Surface *surface, Error *error)
{
    gmsh.ModelMeshClear(NULL, 0, &gmsh.code);
    gmsh.OptionSetNumber("Mesh.MeshSizeFromCurvature", facets_per_turn, &gmsh.code);
    gmsh.ModelMeshSetSizeCallback(size_callback, job, &gmsh.code);
    gmsh.ModelMeshGenerate(2, &gmsh.code);
    gmsh.ModelMeshSetOrder(2, &gmsh.code);
    int highest;
    *surface = (Surface){.points = {read_nodes(job, &highest), highest + 1, highest + 1}};
    for (int cell = 0; cell < job->plan.cells.count; cell++) {
        PUSH(surface->cells, job->plan.cells.items[cell]);
    }
    for (int sheet = 0; sheet < job->faces.count; sheet++) {
        PUSH(surface->sheets, job->plan.sheets.items[sheet]);
        if (!read_facets(job, sheet, surface)) {
            Vec3 at = centre_of(job, 2, job->faces.items[sheet]);
            return FAIL(error, "Gmsh could not mesh the face round (%.4g, %.4g, %.4g)", at.x, at.y, at.z);
        }
    }
    return STATUS_OK;
}

static Status run(Job *job, Surveyor survey, void *context, Surface *surface, Error *error)
{
    enum { COARSE_FACETS_PER_TURN = 14, FACETS_PER_TURN = 8 };
    cut_into_pieces(job);
    TRY(keep_cells(job, error));
    TRY(check_parts(job, error));
    find_sheets(job);
    TRY(pair_periods(job, error));
    gmsh.OptionSetNumber("Mesh.Algorithm", 6, &gmsh.code); /* frontal, for even facets */
    TRY(mesh_faces(job, COARSE_FACETS_PER_TURN, surface, error));
    TRY(survey(context, surface, &job->sizing, error));
    assign_entities(job, surface);
    surface_free(surface);
    return mesh_faces(job, FACETS_PER_TURN, surface, error);
}

Status gmsh_mesh_surfaces(const Drawing3d *drawing, Surveyor survey, void *context, Surface *surface,
                          Error *error)
{
    *surface = (Surface){0};
    TRY(gmsh_begin_solids(error));
    Job job = {.drawing = drawing, .scale = gmsh_solid_scale(drawing->extent)};
    Status status = run(&job, survey, context, surface, error);
    for (int dimension = 0; dimension < 3; dimension++) {
        free(job.part_of[dimension].items);
        free(job.body_of[dimension].items);
    }
    free(job.pieces.items);
    free(job.faces.items);
    surface_free(&job.plan);
    TRY(gmsh_end("mesh the model", error));
    return status;
}
