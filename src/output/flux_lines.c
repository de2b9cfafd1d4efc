#include "output/flux_lines.h"

enum { PIECES_PER_SIDE = 8, MOST_LINES = 5000, MOST_STEPS = 4000 };

/* As shares of the view. */
static const double LONGEST_STEP = 4e-3;
static const double SHORTEST_STEP = 2e-5;
static const double MOST_TURN = 0.1;

/* A short stretch of a surface, and the flux that comes in through it. */
typedef struct {
    Vec2 from, to;
    double flux;
} Inlet;

typedef LIST(Inlet) InletList;

static bool is_magnet(const Field2d *field, int part)
{
    return part >= 0 && field->model->parts[part].material.remanence != 0;
}

static bool is_source(const Field2d *field, const Triangle *triangle, int side)
{
    if (triangle->layout_edge[side] < 0) {
        return false;
    }
    const LayoutEdge *edge = &field->layout.edges.items[triangle->layout_edge[side]];
    bool faces_magnet = is_magnet(field, edge->left) || is_magnet(field, edge->right);
    return (faces_magnet && !is_magnet(field, triangle->part)) ||
           layout_edge_hollow(&field->layout, edge) >= 0 ||
           (edge->border >= 0 && field->model->conditions[edge->border].fixed);
}

static void add_inlets(const Field2d *field, const FieldState *state, int element, int side,
                       InletList *inlets)
{
    static const Vec2 corners[4] = {{0, 0}, {1, 0}, {0, 1}, {0, 0}};
    const Mesh *mesh = &field->grid.mesh;
    Curve curve = mesh_side(mesh, &mesh->triangles.items[element], side);
    for (int i = 0; i < PIECES_PER_SIDE; i++) {
        Curve piece = curve_piece(&curve, (double)i / PIECES_PER_SIDE, (i + 1.0) / PIECES_PER_SIDE);
        Vec2 middle = vec2_between(corners[side], corners[side + 1], (i + 0.5) / PIECES_PER_SIDE);
        Sample sample = sample2d_at(field, state, element, middle);
        double flux =
            field2d_width(field, sample.at) * vec2_cross(vec2_sub(piece.end, piece.start), sample.b);
        PUSH(*inlets, (Inlet){piece.start, piece.end, flux});
    }
}

/* Turns a closed surface so that it starts where the least flux crosses it. */
static void start_at_weakest(Inlet *inlets, int count)
{
    int weakest = 0;
    for (int i = 0; i < count; i++) {
        double density = fabs(inlets[i].flux) / vec2_distance(inlets[i].from, inlets[i].to);
        weakest =
            density < fabs(inlets[weakest].flux) / vec2_distance(inlets[weakest].from, inlets[weakest].to)
                ? i
                : weakest;
    }
    Inlet *copy = CLONE(Inlet, inlets, count);
    for (int i = 0; i < count; i++) {
        inlets[i] = copy[(i + weakest) % count];
    }
    free(copy);
}

/* In order along each surface, with an inlet of no flux after each. */
static InletList find_inlets(const Field2d *field, const FieldState *state)
{
    const Mesh *mesh = &field->grid.mesh;
    const Triangle *triangles = mesh->triangles.items;
    int *leaving = ints_filled(mesh->points.count, -1);
    bool *continues = NEW(bool, mesh->points.count);
    for (int i = 0; i < 3 * mesh->triangles.count; i++) {
        if (is_source(field, &triangles[i / 3], i % 3)) {
            leaving[triangles[i / 3].vertex[i % 3]] = i;
            continues[triangles[i / 3].vertex[(i + 1) % 3]] = true;
        }
    }
    InletList inlets = {0};
    for (int k = 0; k < 2 * mesh->points.count; k++) { /* open surfaces first, then closed ones */
        int point = k % mesh->points.count;
        bool closed = k >= mesh->points.count;
        if (leaving[point] < 0 || (continues[point] && !closed)) {
            continue;
        }
        int first = inlets.count;
        for (int i = leaving[point]; i >= 0; i = leaving[point]) {
            leaving[point] = -1;
            add_inlets(field, state, i / 3, i % 3, &inlets);
            point = triangles[i / 3].vertex[(i + 1) % 3];
        }
        start_at_weakest(inlets.items + first, closed ? inlets.count - first : 0);
        PUSH(inlets, (Inlet){.flux = 0});
    }
    free(leaving);
    free(continues);
    return inlets;
}

/* What comes in through the view's own rim. */
static double flux_from_outside(const Field2d *field, const FieldState *state, Box view)
{
    enum { PIECES = 50 };
    Vec2 corners[5] = {view.low, {view.high.x, view.low.y}, view.high, {view.low.x, view.high.y}, view.low};
    double total = 0;
    for (int i = 0; i < 4 * PIECES; i++) {
        const Vec2 *side = &corners[i / PIECES];
        Sample sample;
        if (sample2d_probe_unmirrored(field, state,
                                      vec2_between(side[0], side[1], (i % PIECES + 0.5) / PIECES), &sample)) {
            total += greater(0, field2d_width(field, sample.at) *
                                    vec2_cross(vec2_sub(side[1], side[0]), sample.b) / PIECES);
        }
    }
    return total;
}

double flux_lines_total(const Field2d *field, const FieldState *state, Box view)
{
    InletList inlets = find_inlets(field, state);
    double total = 0;
    for (int i = 0; i < inlets.count; i++) {
        total += box_distance(view, inlets.items[i].from) == 0 ? greater(inlets.items[i].flux, 0) : 0;
    }
    free(inlets.items);
    return greater(total, flux_from_outside(field, state, view));
}

/* Where the field is reversed in the next period, its lines there are those that end in this one. They are
 * followed backwards, with a `sense` of -1. */
typedef struct {
    const Field2d *field;
    const FieldState *state;
    Box view;
    double interval, sense;
    int count;
    PointList lines;
} Tracer;

/* Draws it within the model's period, if the field there has the tracer's sense. */
static void add_segment(Tracer *tracer, Vec2 from, Vec2 to)
{
    const Drawing *drawing = &tracer->field->model->drawing;
    double sense = 1;
    for (int i = 0; i < drawing->periodicity_count; i++) {
        const Periodicity *repeat = &drawing->periodicities[i];
        double periods = floor((periodicity_along(repeat, from) - repeat->start) / repeat->period);
        sense *= fmod(periods, 2) != 0 ? repeat->sign : 1;
        from = joint_move(&repeat->joint, -periods * repeat->period, from);
        to = joint_move(&repeat->joint, -periods * repeat->period, to);
    }
    if (sense == tracer->sense) {
        PUSH(tracer->lines, from);
        PUSH(tracer->lines, to);
    }
}

static bool probe_ahead(const Tracer *tracer, Vec2 from, double step, Vec2 b, Sample *sample)
{
    return sample2d_probe_unmirrored(tracer->field, tracer->state,
                                     vec2_step(from, tracer->sense * step, vec2_unit(b)), sample);
}

/* By the midpoint rule. False if the step leaves the field, or leaves a magnet. */
static bool try_step(const Tracer *tracer, const Sample *here, double step, Sample *next)
{
    Sample middle;
    if (!probe_ahead(tracer, here->at, step / 2, here->b, &middle) ||
        !probe_ahead(tracer, here->at, step, middle.b, next)) {
        return false;
    }
    return is_magnet(tracer->field, next->part) || !is_magnet(tracer->field, here->part);
}

static void follow(Tracer *tracer, Vec2 start)
{
    double size = box_diagonal(tracer->view);
    double step = SHORTEST_STEP * size;
    Sample here;
    bool alive = sample2d_probe_unmirrored(tracer->field, tracer->state, start, &here);
    for (int i = 0; i < MOST_STEPS && alive; i++) {
        Sample next;
        bool inside = try_step(tracer, &here, step, &next);
        double turn = inside ? fabs(vec2_angle(here.b, next.b)) : INFINITY;
        if (turn > MOST_TURN && step > SHORTEST_STEP * size) {
            step /= 2;
            continue;
        }
        alive = inside && turn < 0.9 * PI;
        if (alive) {
            add_segment(tracer, here.at, next.at);
            here = next;
            step = lesser(2 * step, LONGEST_STEP * size + 0.2 * box_distance(tracer->view, here.at));
        }
    }
}

/* Spreads lines evenly over a run of inlets, with equal margins at its ends. */
static void follow_run(Tracer *tracer, const Inlet *inlets, int count)
{
    double total = 0;
    for (int i = 0; i < count; i++) {
        total += fabs(inlets[i].flux);
    }
    double next = (total - (round(total / tracer->interval) - 1) * tracer->interval) / 2;
    for (const Inlet *inlet = inlets; inlet < inlets + count; inlet++) {
        for (; next < fabs(inlet->flux) && tracer->count < MOST_LINES; tracer->count++) {
            Vec2 start = vec2_between(inlet->from, inlet->to, next / fabs(inlet->flux));
            follow(tracer, vec2_step(start, 0.02, vec2_left(vec2_sub(inlet->to, inlet->from))));
            next += tracer->interval;
        }
        next -= fabs(inlet->flux);
    }
}

PointList flux_lines_follow(const Field2d *field, const FieldState *state, Box view, double interval)
{
    bool reverses = false;
    for (int i = 0; i < field->model->drawing.periodicity_count; i++) {
        reverses = reverses || field->model->drawing.periodicities[i].sign < 0;
    }
    InletList inlets = find_inlets(field, state);
    Tracer tracer = {.field = field, .state = state, .view = view, .interval = interval};
    for (int first = 0, end = 1; first < inlets.count; first = end++) {
        while (end < inlets.count && inlets.items[end].flux * inlets.items[first].flux > 0) {
            end++;
        }
        tracer.sense = inlets.items[first].flux > 0 ? 1 : -1;
        if (tracer.sense > 0 || reverses) {
            follow_run(&tracer, inlets.items + first, end - first);
        }
    }
    free(inlets.items);
    return tracer.lines;
}
