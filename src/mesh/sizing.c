#include "mesh/sizing.h"

#include "mesh/travel.h"

/* For fourth-order elements; see order_fineness for the others. */
static const double GROWTH = 0.85; /* Gmsh stops refining as this nears 1 */
static const double FINE_GROWTH = 0.5;
static const double CORNER_SHARE = 1.25;    /* of the distance to the nearest other edge */
static const double EDGE_SHARE = 0.5;       /* of the shortest edge that meets there */
static const double GAP_SHARE = 1.6;        /* of sqrt(gap × length) */
static const double CURVED_GAP_SHARE = 0.6; /* of sqrt(gap × radius); at 1.4 the elements fold */
static const double ARC_ANGLE = 23 * DEGREE;

typedef struct {
    const Layout *layout;
    Sizing *sizing;
    double scale;
    int levels; /* at a square corner */
} Survey;

/* Lower orders need smaller elements; these keep them useful, not equally accurate. */
static double order_fineness(int order)
{
    static const double fineness[] = {6, 2.4, 1.4};
    return order <= 3 ? fineness[order - 1] : 1;
}

static bool touches(const LayoutEdge *edge, int vertex)
{
    return edge->from == vertex || edge->to == vertex;
}

/* The edges that the size at some point must respect. */
typedef enum {
    NEIGHBOURS_ALL,    /* those of its own lane, and the parts in others */
    NEIGHBOURS_BEYOND, /* the same, with each zone as far off as its other side: for the other lanes */
    NEIGHBOURS_IN_LANE,
} Neighbours;

static bool is_neighbour(const Drawing *drawing, const LayoutEdge *edge, int body, Neighbours neighbours)
{
    if (drawing_lane_of(drawing, edge->body) != drawing_lane_of(drawing, body)) {
        return edge->left >= 0 && neighbours != NEIGHBOURS_IN_LANE;
    }
    return edge->body != BODY_STRETCHED || body < 0;
}

/* A sliding surface is taken to lie in the middle of its gap. */
static double across_zone(const Drawing *drawing, const LayoutEdge *face, double distance)
{
    Interval across = drawing->zones[face->face / 2].across;
    return distance + greater(distance, across.high - across.low);
}

/* How close a point of `body` ever comes to an edge that ends at neither of two vertices. */
static double clearance(const Layout *layout, Vec2 point, int body, const int *vertices,
                        Neighbours neighbours)
{
    const Drawing *drawing = layout->drawing;
    double least = INFINITY;
    for (int e = 0; e < layout->edges.count; e++) {
        const LayoutEdge *edge = &layout->edges.items[e];
        if (touches(edge, vertices[0]) || touches(edge, vertices[1]) ||
            !is_neighbour(drawing, edge, body, neighbours)) {
            continue;
        }
        if (edge->body == body || edge->body == BODY_STRETCHED) {
            double gap = curve_distance(&edge->curve, point);
            least = lesser(least, edge->face >= 0 && neighbours == NEIGHBOURS_BEYOND
                                      ? across_zone(drawing, edge, gap)
                                      : gap);
            continue;
        }
        Curve tracks[MOST_TRACKS];
        int count = travel_tracks(drawing, point, body, edge->body, tracks);
        for (int i = 0; i < count; i++) {
            double gap = curve_separation(&tracks[i], &edge->curve, NULL);
            /* Bodies whose ranges overlap need not meet, so the gap that counts is unknown. */
            least = lesser(least, gap < travel_least_gap(drawing) ? 3e-3 * drawing->extent : gap);
        }
    }
    return greater(least, travel_least_gap(drawing));
}

/* `foreign_size` holds in the other lanes. */
static void add_point_source(const Survey *survey, Vec2 point, int body, double size, double foreign_size)
{
    const Drawing *drawing = survey->layout->drawing;
    for (int frame = 0; frame < survey->sizing->frame_count; frame++) {
        bool foreign = drawing_lane_of(drawing, frame - 1) != drawing_lane_of(drawing, body);
        double wanted = survey->scale * (foreign ? foreign_size : size);
        Curve tracks[MOST_TRACKS];
        int count = isfinite(wanted) ? travel_tracks(drawing, point, body, frame - 1, tracks) : 0;
        for (int i = 0; i < count; i++) {
            size_field_add(&survey->sizing->frames[frame], tracks[i], wanted);
        }
    }
}

static bool is_singular(const Drawing *drawing, int part)
{
    return part >= 0 && drawing->parts[part].singular;
}

/* Whether a part with singular corners ends on this edge, with air across the period. */
static bool is_periodic_face(const Layout *layout, const LayoutEdge *edge)
{
    int beyond = edge->twin >= 0 ? layout->edges.items[edge->twin].left : edge->left;
    return (beyond == PART_AIR && is_singular(layout->drawing, edge->left)) ||
           (edge->left == PART_AIR && is_singular(layout->drawing, beyond));
}

/* The edges that meet at a vertex, as directions away from it. */
typedef struct {
    int interface_count, outer_count, edge_count;
    Vec2 interfaces[2];      /* the first two across which the material changes */
    Vec2 outgoing, incoming; /* outer edges, named for the way that they run */
    bool border_changes;
    bool part_ends; /* on a periodic boundary */
    bool on_face;   /* of a zone, beyond which the air goes on */
    double shortest;
    double kink; /* between the first two edges of any kind */
} Star;

static Star star_at(const Layout *layout, int vertex)
{
    Star star = {.shortest = INFINITY};
    Vec2 first = {0};
    int border = 0;
    for (int e = 0; e < layout->edges.count; e++) {
        const LayoutEdge *edge = &layout->edges.items[e];
        if (!touches(edge, vertex)) {
            continue;
        }
        Curve curve = layout_side_curve(layout, (Side){e, edge->to == vertex});
        Vec2 away = curve_tangent(&curve, 0);
        first = star.edge_count++ == 0 ? away : first;
        star.kink = PI - fabs(vec2_angle(first, away));
        star.shortest = lesser(star.shortest, edge->body == BODY_STRETCHED ? INFINITY : curve_length(&curve));
        star.part_ends = star.part_ends || is_periodic_face(layout, edge);
        star.on_face = star.on_face || edge->face >= 0;
        if (layout_edge_is_outer(edge)) {
            *(edge->from == vertex ? &star.outgoing : &star.incoming) = away;
            star.border_changes = star.outer_count++ > 0 && edge->border != border;
            border = edge->border;
        } else if (is_singular(layout->drawing, edge->left) || is_singular(layout->drawing, edge->right)) {
            star.interfaces[star.interface_count++ % 2] = away;
        }
    }
    return star;
}

/* How far, as an angle, a vertex is from one at which the field is smooth. */
static double sharpness(const Star *star)
{
    if (star->outer_count == 0) {
        if (star->interface_count == 2) {
            return PI - fabs(vec2_angle(star->interfaces[0], star->interfaces[1]));
        }
        return star->interface_count > 2 ? PI / 2 : 0;
    }
    double opening = PI + vec2_angle(vec2_scale(star->outgoing, -1), star->incoming);
    double sharp = greater(0, star->border_changes ? 2 * opening - PI : opening - PI);
    if (star->interface_count == 1) { /* with its mirror image, it makes a corner unless square */
        sharp = greater(sharp, fabs(PI - 2 * fabs(vec2_angle(star->outgoing, star->interfaces[0]))));
    }
    return star->interface_count > 1 || star->part_ends ? PI / 2 : sharp;
}

static double corner_size(const Layout *layout, int vertex, const Star *star, Neighbours neighbours)
{
    double room = clearance(layout, layout->vertices.items[vertex], layout->vertex_body[vertex],
                            (int[]){vertex, vertex}, neighbours);
    return lesser(CORNER_SHARE * room, EDGE_SHARE * star->shortest);
}

static void survey_vertex(const Survey *survey, int vertex)
{
    const Layout *layout = survey->layout;
    Star star = star_at(layout, vertex);
    double sharp = sharpness(&star);
    Vec2 point = layout->vertices.items[vertex];
    int body = layout->vertex_body[vertex];
    bool has_zones = layout->drawing->zone_count > 0;
    if (star.on_face || (has_zones && sharp <= 3 * DEGREE && star.edge_count == 2 && star.outer_count == 2)) {
        return; /* the end of a thin lane is no feature of the device */
    }
    if (sharp > 3 * DEGREE) {
        add_point_source(survey, point, body, corner_size(layout, vertex, &star, NEIGHBOURS_ALL),
                         has_zones ? corner_size(layout, vertex, &star, NEIGHBOURS_BEYOND) : INFINITY);
        survey->sizing->corner_levels[vertex] =
            sharp > 12 * DEGREE ? (int)ceil(survey->levels * lesser(1, sharp / (85 * DEGREE))) : 0;
    } else if (isfinite(star.shortest)) {
        bool smooth = star.edge_count == 2 && star.kink < 12 * DEGREE;
        double size = (smooth ? 2 : 1) * EDGE_SHARE * star.shortest;
        add_point_source(survey, point, body, size, size);
    }
}

/* Along a gap g of length L the field varies slowly, and elements may be as long as sqrt(g L).
 * Across a curved gap, a straight side must also clear the bulge. */
static double edge_size(const Layout *layout, const LayoutEdge *edge, Vec2 point, Neighbours neighbours)
{
    const Curve *curve = &edge->curve;
    double length = curve_length(curve);
    double span = square(GAP_SHARE) * length;
    span = curve->sweep != 0 ? lesser(span, square(CURVED_GAP_SHARE) * curve->radius) : span;
    double largest = curve->sweep != 0 ? lesser(length, ARC_ANGLE * curve->radius) : length;
    double gap = clearance(layout, point, edge->body, (int[]){edge->from, edge->to}, neighbours);
    return lesser(largest, sqrt(gap * span));
}

static void survey_edge(const Survey *survey, const LayoutEdge *edge)
{
    const Layout *layout = survey->layout;
    bool has_zones = layout->drawing->zone_count > 0;
    bool of_part = edge->left >= 0;
    if (has_zones && !of_part && edge->curve.sweep == 0) {
        return; /* a lane's straight rim takes its sizes from the parts */
    }
    for (double t = 0; t < 1;) {
        Vec2 point = curve_point(&edge->curve, t);
        double size = edge_size(layout, edge, point, of_part ? NEIGHBOURS_ALL : NEIGHBOURS_IN_LANE);
        add_point_source(survey, point, edge->body, size,
                         has_zones && of_part ? edge_size(layout, edge, point, NEIGHBOURS_BEYOND) : INFINITY);
        t += greater(0.5 * survey->scale * size / curve_length(&edge->curve), 1e-4);
    }
}

static void share_levels_with_twins(const Layout *layout, int *levels)
{
    for (int i = 0; i < 2 * layout->edges.count; i++) { /* twice over, for corners of two periodicities */
        const LayoutEdge *edge = &layout->edges.items[i % layout->edges.count];
        if (edge->twin >= 0) {
            int *own = &levels[edge->from];
            int *image = &levels[layout->edges.items[edge->twin].to];
            *own = *image = *own > *image ? *own : *image;
        }
    }
}

Sizing sizing_create(const Layout *layout, double fineness)
{
    const Drawing *drawing = layout->drawing;
    double scale = 1 / (fineness * drawing->settings.refinement * order_fineness(drawing->settings.order));
    /* At fourth order one steep layer gives integrals to 0.05 %. Higher orders need more layers to
     * pay off, and lower ones gentler layers. */
    int order = drawing->settings.order;
    bool one_layer = order == 4 && !drawing->settings.fine;
    Sizing sizing = {
        .frame_count = drawing->body_count + 1,
        .frames = NEW(SizeField, drawing->body_count + 1),
        .corner_levels = NEW(int, layout->vertices.count),
        .corner_ratio = one_layer ? 0.14 : 0.25,
        .growth = lesser(GROWTH, scale * (drawing->settings.fine ? FINE_GROWTH : GROWTH)),
    };
    for (int frame = 0; frame < sizing.frame_count; frame++) {
        sizing.frames[frame].growth = sizing.growth;
    }
    Survey survey = {layout, &sizing, scale, one_layer ? 1 : order > 4 ? order - 2 : 2};
    for (int v = 0; v < layout->vertices.count; v++) {
        survey_vertex(&survey, v);
    }
    for (int e = 0; e < layout->edges.count; e++) {
        if (layout->edges.items[e].body != BODY_STRETCHED) {
            survey_edge(&survey, &layout->edges.items[e]);
        }
    }
    share_levels_with_twins(layout, sizing.corner_levels);
    return sizing;
}

void sizing_free(Sizing *sizing)
{
    for (int frame = 0; frame < sizing->frame_count; frame++) {
        size_field_free(&sizing->frames[frame]);
    }
    free(sizing->frames);
    free(sizing->corner_levels);
    *sizing = (Sizing){0};
}

double sizing_limit(const Sizing *sizing, const Drawing *drawing, int part, Vec2 point)
{
    const MeshSettings *settings = &drawing->settings;
    double limit = settings->size + sizing->growth * box_distance(settings->near, point);
    return part >= 0 ? lesser(limit, drawing->parts[part].size) : limit;
}
