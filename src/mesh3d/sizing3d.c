#include "mesh3d/sizing3d.h"

#include "mesh3d/layers.h"

/* For second-order elements. */
static const double GROWTH = 0.5;
static const double EDGE_SHARE = 0.8;       /* of the part's thickness at an edge of iron */
static const double COIL_SHARE = 0.35;      /* likewise at any other edge, where no layers follow */
static const double GAP_SHARE = 0.25;       /* of sqrt(gap × thickness) */
static const double THIN_GAP_SHARE = 0.11;  /* of the thickness: the least in a transient */
static const double CURVED_GAP_SHARE = 1.2; /* of sqrt(gap × radius); at 2 the facets would cross */
static const double LAYER_SHARE = 0.4;      /* of the gap, for the thinnest layer */
static const double ARC_ANGLE = 30 * DEGREE;
static const double LEAST_SIZE = 2e-3; /* of the device */

/* Edge elements have several times the unknowns, and do better with them. */
static const double EDDY_SCALE = 1.15;
static const double EDDY_TRANSIENT_SCALE = 1.4;
enum { MOST_STATIONS = 16, MOST_LAYERS = 3 };

typedef struct {
    const Surface *surface;
    const Drawing3d *drawing;
    Sizing3d *sizing;
    double scale;
    BoxTree *facets;   /* of the fixed parts, then of each body */
    int stations;      /* along the travel */
    double *positions; /* of each body at each station */
    bool *adjacent;    /* the sheets that touch what is being surveyed */
} Survey;

/* What lies round a point of a part's face. */
typedef struct {
    const Survey *survey;
    Vec3 at;
    int part;
    bool through_part; /* the part's own far side; else what faces the point across the air */
    bool iron_only;
} Probe;

static double visit_facet(void *context, int item, double reach)
{
    const Probe *probe = context;
    const Surface *surface = probe->survey->surface;
    const Facet *facet = &surface->facets.items[item];
    if (probe->survey->adjacent[facet->sheet]) {
        return reach;
    }
    Vec3 corners[3];
    facet_corners(surface->points.items, facet, corners);
    Vec3 nearest = triangle3_nearest(corners, probe->at);
    Vec3 middle = vec3_combine(facet->bulge, (Vec3){1.0 / 3, 1.0 / 3, 1.0 / 3});
    Vec3 away = vec3_sub(probe->at, vec3_add(nearest, middle));
    double lean = vec3_dot(vec3_unit(away), vec3_unit(triangle3_area(corners)));
    int near_part = surface_part(surface, facet->sheet, lean > 0);
    int far_part = surface_part(surface, facet->sheet, lean <= 0);
    bool counts =
        probe->through_part
            ? near_part == probe->part && fabs(lean) > 0.3
            : near_part != probe->part &&
                  (!probe->iron_only || (far_part >= 0 && probe->survey->drawing->parts[far_part].singular));
    return counts ? lesser(reach, vec3_norm(away)) : reach;
}

static Vec3 seen_from(const Survey *survey, int station, int body, int observer, Vec3 point)
{
    const double *positions = survey->positions + (long)station * survey->drawing->body_count;
    if (body == observer) {
        return point;
    }
    point = drawing3d_place(survey->drawing, body, positions, point);
    return observer < 0 ? point
                        : joint3_move(&survey->drawing->bodies[observer].joint, -positions[observer], point);
}

static double thickness_at(const Survey *survey, Vec3 at, int part, double limit)
{
    Probe probe = {survey, at, part, true, false};
    return box_tree_search(&survey->facets[survey->drawing->parts[part].body + 1], (Box3){at, at}, limit,
                           visit_facet, &probe);
}

static double gap_at(const Survey *survey, int station, Probe probe, double limit)
{
    Vec3 at = probe.at;
    for (int frame = 0; frame <= survey->drawing->body_count; frame++) {
        probe.at = seen_from(survey, station, survey->drawing->parts[probe.part].body, frame - 1, at);
        limit =
            box_tree_search(&survey->facets[frame], (Box3){probe.at, probe.at}, limit, visit_facet, &probe);
    }
    return limit;
}

/* Returns the size that it asked for. */
static double add_source(const Survey *survey, int station, int part, Vec3 at, double size)
{
    size = survey->scale * greater(size, LEAST_SIZE * survey->drawing->extent);
    for (int frame = 0; frame < survey->sizing->frame_count; frame++) {
        SizeField3d *sizes = &survey->sizing->frames[frame];
        SizePoint point = {seen_from(survey, station, survey->drawing->parts[part].body, frame - 1, at),
                           size};
        SizePoint *last = station > 0 ? &sizes->points.items[sizes->points.count - 1] : NULL;
        if (last && vec3_distance(last->at, point.at) < 0.3 * lesser(size, last->size)) {
            last->size = lesser(size, last->size);
        } else {
            PUSH(sizes->points, point);
        }
    }
    return size;
}

/* Returns the smallest size there, over the travel. */
static double survey_edge_point(const Survey *survey, const Crease *crease, Vec3 at, double radius)
{
    const Drawing3d *drawing = survey->drawing;
    bool singular = drawing->parts[crease->part].singular;
    double thickness = thickness_at(survey, at, crease->part, lesser(1.5 * radius, drawing->extent / 4));
    double widest = square(EDGE_SHARE / GAP_SHARE) * thickness; /* the gap that no longer matters */
    double least = drawing->settings.transient ? THIN_GAP_SHARE * thickness : 0;
    double smallest = INFINITY;
    double narrowest = INFINITY;
    for (int station = 0; station < survey->stations; station++) {
        double gap = singular
                         ? gap_at(survey, station, (Probe){survey, at, crease->part, false, true}, widest)
                         : widest;
        double size = singular ? greater(GAP_SHARE * sqrt(gap * thickness), least) : COIL_SHARE * thickness;
        smallest = lesser(smallest, add_source(survey, station, crease->part, at, size));
        narrowest = lesser(narrowest, lesser(gap, thickness));
    }
    if (singular) {
        double thinnest = survey->scale * LAYER_SHARE * greater(narrowest, 1e-3 * thickness);
        double layers = ceil(log(thinnest / smallest) / log(LAYER_RATIO));
        PUSH(survey->sizing->edge_points,
             (EdgePoint){at, crease->part, crease->convex ? (int)clamp(layers, 1, MOST_LAYERS) : 0});
    }
    return smallest;
}

static double side_radius(const Vec3 *corners, const Facet *facet, int side)
{
    return square(vec3_distance(corners[side], corners[(side + 1) % 3])) /
           (8 * vec3_norm(facet->bulge[side]));
}

static void survey_crease(const Survey *survey, const Crease *crease)
{
    const Facet *facet = &survey->surface->facets.items[crease->facet];
    Vec3 corners[3];
    facet_corners(survey->surface->points.items, facet, corners);
    Vec3 from = corners[crease->side];
    Vec3 to = corners[(crease->side + 1) % 3];
    double t = 0;
    double stride = 0;
    while (t < 1 + stride / 2) {
        double share = lesser(t, 1);
        Vec3 at =
            vec3_step(vec3_between(from, to, share), 4 * share * (1 - share), facet->bulge[crease->side]);
        double size = survey_edge_point(survey, crease, at, side_radius(corners, facet, crease->side));
        stride = lesser(1, 0.7 * size / vec3_distance(from, to));
        t += stride;
    }
}

/* Marks the sheets that have any of the marked points, and clears those. */
static void mark_adjacent(const Survey *survey, bool *marked)
{
    const Surface *surface = survey->surface;
    ZERO(survey->adjacent, surface->sheets.count);
    for (int i = 0; i < 3 * surface->facets.count; i++) {
        survey->adjacent[surface->facets.items[i / 3].sheet] |=
            marked[surface->facets.items[i / 3].vertex[i % 3]];
    }
    ZERO(marked, surface->points.count);
}

static void survey_creases(const Survey *survey, bool *marked)
{
    const Facet *facets = survey->surface->facets.items;
    CreaseList creases = surface_creases(survey->surface);
    for (int first = 0, end = 0; first < creases.count; first = end) {
        const Crease *head = &creases.items[first];
        for (; end < creases.count && creases.items[end].other_sheet == head->other_sheet &&
               facets[creases.items[end].facet].sheet == facets[head->facet].sheet;
             end++) {
            const Crease *crease = &creases.items[end];
            marked[facets[crease->facet].vertex[crease->side]] = true;
            marked[facets[crease->facet].vertex[(crease->side + 1) % 3]] = true;
        }
        mark_adjacent(survey, marked);
        for (int i = first; i < end; i++) {
            survey_crease(survey, &creases.items[i]);
        }
    }
    free(creases.items);
}

/* A curved face needs facets that follow it, and that stay clear of whatever lies close on either side. */
static void survey_facet(const Survey *survey, const Facet *facet)
{
    const Surface *surface = survey->surface;
    Vec3 corners[3];
    facet_corners(surface->points.items, facet, corners);
    Vec3 normal = vec3_unit(triangle3_area(corners));
    double radius = INFINITY;
    for (int side = 0; side < 3; side++) {
        double upright = fabs(vec3_dot(vec3_unit(facet->bulge[side]), normal));
        radius = upright > 0.3 ? lesser(radius, side_radius(corners, facet, side)) : radius;
    }
    int part = surface_part(surface, facet->sheet, surface_part(surface, facet->sheet, 0) < 0);
    if (part < 0 || radius > 100 * survey->drawing->extent) {
        return;
    }
    Vec3 at =
        vec3_add(triangle3_centroid(corners), vec3_combine(facet->bulge, (Vec3){4.0 / 9, 4.0 / 9, 4.0 / 9}));
    double thickness = thickness_at(survey, at, part, radius);
    for (int station = 0; station < survey->stations; station++) {
        double gap = gap_at(survey, station, (Probe){survey, at, part, false, false}, thickness);
        add_source(survey, station, part, at,
                   lesser(ARC_ANGLE * radius, CURVED_GAP_SHARE * sqrt(greater(gap, 3e-3 * radius) * radius)));
    }
}

static void survey_sheets(const Survey *survey, bool *marked)
{
    const FacetList *facets = &survey->surface->facets;
    for (int first = 0, end = 0; first < facets->count; first = end) {
        for (; end < facets->count && facets->items[end].sheet == facets->items[first].sheet; end++) {
            for (int i = 0; i < 3; i++) {
                marked[facets->items[end].vertex[i]] = true;
            }
        }
        mark_adjacent(survey, marked);
        for (int f = first; f < end; f++) {
            survey_facet(survey, &facets->items[f]);
        }
    }
}

/* Enough that no point moves far between them. Every second body goes backwards, so that they pass each
 * other. */
static void place_stations(Survey *survey)
{
    const Drawing3d *drawing = survey->drawing;
    double farthest = 0;
    for (int body = 0; body < drawing->body_count; body++) {
        const DrawnBody3d *drawn = &drawing->bodies[body];
        farthest = greater(farthest, (drawn->travel.high - drawn->travel.low) *
                                         (drawn->joint.pivots ? 0.5 : 1 / drawing->extent));
    }
    survey->stations =
        (int)lesser(1 + ceil(farthest / 0.02), MOST_STATIONS * (drawing->zone_count > 0 ? 4 : 1));
    survey->positions = NEW(double, (long)survey->stations * drawing->body_count);
    for (int i = 0; i < survey->stations * drawing->body_count; i++) {
        int station = i / drawing->body_count;
        int body = i % drawing->body_count;
        Interval travel = drawing->bodies[body].travel;
        double share = station / greater(1, survey->stations - 1);
        survey->positions[i] = travel.low + (body % 2 == 0 ? share : 1 - share) * (travel.high - travel.low);
    }
}

static void plant_trees(const Survey *survey)
{
    const Surface *surface = survey->surface;
    for (int f = 0; f < surface->facets.count; f++) {
        const Facet *facet = &surface->facets.items[f];
        Vec3 corners[3];
        facet_corners(surface->points.items, facet, corners);
        if (surface->sheets.items[facet->sheet].cells[1] >= 0) {
            PUSH(survey->facets[surface_sheet_body(surface, survey->drawing, facet->sheet) + 1].entries,
                 (TreeEntry){triangle3_bounds(corners), 0, f});
        }
    }
    for (int frame = 0; frame < survey->sizing->frame_count; frame++) {
        box_tree_build(&survey->facets[frame]);
    }
}

Sizing3d sizing3d_create(const Surface *coarse, const Drawing3d *drawing, double fineness)
{
    double scale = (drawing->settings.order == 1 ? 0.5 : 1) / (fineness * drawing->settings.refinement);
    if (drawing3d_conducts(drawing)) {
        scale *= drawing->settings.transient ? EDDY_TRANSIENT_SCALE : EDDY_SCALE;
    }
    Sizing3d sizing = {.frame_count = drawing->body_count + 1,
                       .frames = NEW(SizeField3d, drawing->body_count + 1),
                       .growth = GROWTH * lesser(scale, 1.3)};
    Survey survey = {.surface = coarse,
                     .drawing = drawing,
                     .sizing = &sizing,
                     .scale = scale,
                     .facets = NEW(BoxTree, sizing.frame_count),
                     .adjacent = NEW(bool, coarse->sheets.count)};
    bool *marked = NEW(bool, coarse->points.count);
    place_stations(&survey);
    plant_trees(&survey);
    survey_creases(&survey, marked);
    survey_sheets(&survey, marked);
    for (int frame = 0; frame < sizing.frame_count; frame++) {
        sizing.frames[frame].growth = sizing.growth;
        size_field3d_build(&sizing.frames[frame]);
        box_tree_free(&survey.facets[frame]);
    }
    for (int i = 0; i < sizing.edge_points.count; i++) {
        Vec3 at = sizing.edge_points.items[i].at;
        PUSH(sizing.edge_tree.entries, (TreeEntry){{at, at}, 0, i});
    }
    box_tree_build(&sizing.edge_tree);
    free(marked);
    free(survey.facets);
    free(survey.adjacent);
    free(survey.positions);
    return sizing;
}

void sizing3d_free(Sizing3d *sizing)
{
    for (int frame = 0; frame < sizing->frame_count; frame++) {
        size_field3d_free(&sizing->frames[frame]);
    }
    free(sizing->frames);
    free(sizing->edge_points.items);
    box_tree_free(&sizing->edge_tree);
    *sizing = (Sizing3d){0};
}

double sizing3d_limit(const Sizing3d *sizing, const Drawing3d *drawing, int part, Vec3 point)
{
    const MeshSettings3d *settings = &drawing->settings;
    double limit = lesser(settings->size, sizing->growth * drawing->extent / 2) +
                   sizing->growth * box3_separation(settings->near, (Box3){point, point});
    return part >= 0 ? lesser(limit, drawing->parts[part].size) : limit;
}

typedef struct {
    const Sizing3d *sizing;
    EdgePoint wanted;
} EdgeQuery;

static double visit_edge_point(void *context, int item, double reach)
{
    EdgeQuery *query = context;
    const EdgePoint *point = &query->sizing->edge_points.items[item];
    if (point->part != query->wanted.part) {
        return reach;
    }
    query->wanted.layers = point->layers;
    return vec3_distance(point->at, query->wanted.at);
}

int *sizing3d_layers(const Sizing3d *sizing, const Drawing3d *drawing, const Surface *surface)
{
    int *layers = NEW(int, surface->points.count);
    CreaseList creases = surface_creases(surface);
    for (const Crease *crease = creases.items; crease < creases.items + creases.count; crease++) {
        const int *vertex = surface->facets.items[crease->facet].vertex;
        int ends[2] = {vertex[crease->side], vertex[(crease->side + 1) % 3]};
        Vec3 middle = vec3_between(surface->points.items[ends[0]], surface->points.items[ends[1]], 0.5);
        EdgeQuery query = {sizing, {middle, crease->part, 0}};
        if (drawing->parts[crease->part].singular) {
            box_tree_search(&sizing->edge_tree, (Box3){middle, middle}, INFINITY, visit_edge_point, &query);
        } else if (crease->convex) { /* a thin skin makes the field singular there too */
            double length = vec3_distance(surface->points.items[ends[0]], surface->points.items[ends[1]]);
            query.wanted.layers = drawing->parts[crease->part].skin < LAYER_RATIO * length;
        }
        for (int i = 0; i < 2; i++) {
            layers[ends[i]] = (int)greater(layers[ends[i]], query.wanted.layers);
        }
    }
    free(creases.items);
    return layers;
}
