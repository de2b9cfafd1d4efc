#include "study/stepper.h"

#include "base/numbers.h"
#include "circuit/switching.h"

#include <math.h>

/* The mesh follows a body until they differ by less than this share of the step's travel. */
static const double POSITION_TOLERANCE = 1e-4;

enum { WARY_STEPS = 3 };

/* Gives a vector the field's present size, keeping what a remesh keeps. */
static void resize(const Stepper *stepper, double **vector)
{
    double *resized = NEW(double, stepper->slots.field + stepper->field->size);
    if (*vector) {
        COPY(resized, *vector, stepper->slots.field + stepper->field->carried);
    }
    free(*vector);
    *vector = resized;
}

static void resize_all(Stepper *stepper)
{
    for (int i = 0; i < STATE_COUNT; i++) {
        resize(stepper, &stepper->states[i].y);
        resize(stepper, &stepper->states[i].dy);
    }
    resize(stepper, &stepper->past);
    resize(stepper, &stepper->bend);
    resize(stepper, &stepper->chord);
    stepper->size = stepper->slots.field + stepper->field->size;
}

Stepper stepper_create(Field *field, const TransientPlan *plan, Statistics *statistics)
{
    int elements = plan->circuit.element_count;
    int bodies = field->body_count;
    Stepper stepper = {
        .field = field,
        .plan = plan,
        .newton = {.field = field, .statistics = statistics},
        .slots = {0, elements, 2 * elements, 2 * elements + bodies, 2 * elements + 2 * bodies,
                  2 * elements + 3 * bodies, 2 * elements + 3 * bodies + field->coils.rows},
        .going = NEW(Going, bodies),
    };
    for (int i = 0; i < STATE_COUNT; i++) {
        stepper.states[i].values = NEW(double, elements);
        stepper.states[i].branches = NEW(Branch, elements);
    }
    resize_all(&stepper);
    return stepper;
}

void stepper_free(Stepper *stepper)
{
    for (int i = 0; i < STATE_COUNT; i++) {
        free(stepper->states[i].y);
        free(stepper->states[i].dy);
        free(stepper->states[i].values);
        free(stepper->states[i].branches);
    }
    newton_free(&stepper->newton);
    free(stepper->going);
    free(stepper->past);
    free(stepper->bend);
    free(stepper->chord);
}

Moment stepper_moment(const Stepper *stepper, const State *state, int body)
{
    const Slots *slots = &stepper->slots;
    return (Moment){state->time, state->y[slots->positions + body], state->y[slots->velocities + body],
                    state->y[slots->forces + body]};
}

FieldState stepper_field_state(const Stepper *stepper, const State *state)
{
    const Slots *slots = &stepper->slots;
    return (FieldState){state->y + slots->field, state->dy + slots->field, state->y + slots->currents, 1};
}

double stepper_switching_margin(const Stepper *stepper, const State *state, int element, Conduction *next)
{
    const Element *switched = &stepper->plan->circuit.elements[element];
    double position = switched->body >= 0 ? state->y[stepper->slots.positions + switched->body] : 0;
    return switching_margin(switched, state->values[element], &state->branches[element], position, next);
}

double stepper_mass_norm(const Stepper *stepper, const double *vector)
{
    const Field *field = stepper->field;
    if (!field->mass) {
        return 0;
    }
    double *product = NEW(double, field->size);
    field_add_mass(field, 1, vector + stepper->slots.field, product);
    double norm = vector_dot(field->carried, product, vector + stepper->slots.field);
    free(product);
    return greater(norm, 0);
}

static void find_forces(const Stepper *stepper, State *state)
{
    FieldState field_state = stepper_field_state(stepper, state);
    for (int body = 0; body < stepper->field->body_count; body++) {
        state->y[stepper->slots.forces + body] =
            stepper->field->ops->body_force(stepper->field, &field_state, body);
    }
}

Status stepper_start(Stepper *stepper, Error *error)
{
    const TransientPlan *plan = stepper->plan;
    const Field *field = stepper->field;
    const Slots *slots = &stepper->slots;
    State *now = &stepper->states[NOW];
    COPY(now->y + slots->currents, plan->currents, field->coils.rows);
    Problem problem = {.settings = {plan->newton.iterations, 1e-3 * plan->newton.tolerance}, .far_off = true};
    TRY(newton_solve(&stepper->newton, &problem, now->y + slots->field, now->y + slots->currents, error));
    TRY(circuit_values(&plan->circuit, 0, now->values, error));
    double *linkages = NEW(double, field->coils.rows);
    field_linkages(field, now->y + slots->field, linkages);
    circuit_start(&plan->circuit, now->values, linkages, now->y + slots->stored);
    free(linkages);
    for (int e = 0; e < plan->circuit.element_count; e++) {
        now->branches[e].stored = now->y[slots->stored + e];
    }
    for (int body = 0; body < field->body_count; body++) {
        now->y[slots->positions + body] = field->positions[body];
        now->y[slots->velocities + body] = plan->bodies[body].start_velocity;
    }
    find_forces(stepper, now);
    return STATUS_OK;
}

/* One implicit stage in progress. */
typedef struct {
    Stepper *stepper;
    State *state;
    double rate;
    bool bodies_stay;
} Stage;

static void find_rates(const Stage *stage)
{
    for (int i = 0; i < stage->stepper->size; i++) {
        stage->state->dy[i] = stage->rate * (stage->state->y[i] - stage->stepper->past[i]);
    }
}

/* Sets the windings' temperatures and resistances from their latest currents. Returns whether any
 * resistance changed. */
static bool heat_windings(const Stage *stage)
{
    const Stepper *stepper = stage->stepper;
    const Circuit *circuit = &stepper->plan->circuit;
    State *state = stage->state;
    bool changed = false;
    for (int e = 0; e < circuit->element_count; e++) {
        const Heating *heating = &circuit->elements[e].heating;
        if (heating->capacity == 0) {
            continue;
        }
        int slot = stepper->slots.temperatures + e;
        double inertia = heating->capacity * stage->rate;
        double power = state->values[e] * square(state->branches[e].current);
        state->y[slot] = (inertia * stepper->past[slot] + power) / (inertia + heating->cooling);
        double resistance = circuit->elements[e].value.constant * (1 + heating->coefficient * state->y[slot]);
        changed = changed || fabs(resistance - state->values[e]) > 1e-10 * resistance;
        state->values[e] = resistance;
    }
    return changed;
}

static Status drive(void *context, const Multiport *coils, double *currents, Error *error)
{
    const Stage *stage = context;
    const Stepper *stepper = stage->stepper;
    const Circuit *circuit = &stepper->plan->circuit;
    State *state = stage->state;
    for (int pass = 0; pass == 0 || heat_windings(stage); pass++) {
        if (pass > 40) {
            return FAIL_TO_CONVERGE(error, "a coil's temperature runs away");
        }
        TRY(circuit_solve(circuit, state->values, coils, stage->rate, stepper->past + stepper->slots.stored,
                          state->branches, error));
    }
    for (int e = 0; e < circuit->element_count; e++) {
        state->y[stepper->slots.stored + e] = state->branches[e].stored;
        if (circuit->elements[e].kind == ELEMENT_WINDING) {
            currents[circuit->elements[e].coil] = state->branches[e].current;
        }
    }
    return STATUS_OK;
}

/* A trial may overshoot a stop, which the mesh must not. The caller frees the array. */
static double *within_stops(const Stepper *stepper, const double *positions)
{
    double *limited = NEW(double, stepper->field->body_count);
    for (int body = 0; body < stepper->field->body_count; body++) {
        Interval stops = stepper->plan->bodies[body].stops;
        limited[body] = clamp(positions[body], stops.low, stops.high);
    }
    return limited;
}

/* Deforms the mesh if any body is further from it than `slack` of its travel in this step. */
static Status follow_bodies(const Stepper *stepper, const State *state, double slack, Error *error)
{
    Field *field = stepper->field;
    double *positions = within_stops(stepper, state->y + stepper->slots.positions);
    bool apart = false;
    for (int body = 0; body < field->body_count; body++) {
        double travel = fabs(positions[body] - stepper->states[NOW].y[stepper->slots.positions + body]);
        apart = apart || fabs(positions[body] - field->positions[body]) >
                             slack * (travel + 1e-8 * stepper->plan->bodies[body].typical_travel);
    }
    bool fits = !apart || field->ops->fitness(field, positions) > FIELD_LEAST_FITNESS / 3;
    if (apart && fits) {
        field->ops->deform(field, positions);
    }
    free(positions);
    return fits ? STATUS_OK : FAIL_TO_CONVERGE(error, "the air cannot follow the motion");
}

static Status step_bodies(const Stage *stage, double slack, Error *error)
{
    const Stepper *stepper = stage->stepper;
    const Slots *slots = &stepper->slots;
    for (int body = 0; body < stepper->field->body_count && !stage->bodies_stay; body++) {
        Moment moment = stepper_moment(stepper, stage->state, body);
        TRY(body_step(&stepper->plan->bodies[body], stepper->going[body], stage->rate,
                      stepper->past[slots->positions + body], stepper->past[slots->velocities + body],
                      &moment, error));
        stage->state->y[slots->positions + body] = moment.position;
        stage->state->y[slots->velocities + body] = moment.velocity;
    }
    return follow_bodies(stepper, stage->state, slack, error);
}

static Status move(void *context, Error *error)
{
    const Stage *stage = context;
    find_rates(stage);
    find_forces(stage->stepper, stage->state);
    return step_bodies(stage, POSITION_TOLERANCE, error);
}

/* The state's y holds the guess, and the stepper's `past` is set. */
static Status solve_stage(Stage stage, double time, double tolerance, Error *error)
{
    enum { MOST_ITERATIONS = 25 }; /* past this, a shorter step is the better cure */
    Stepper *stepper = stage.stepper;
    const TransientPlan *plan = stepper->plan;
    State *state = stage.state;
    state->time = time;
    TRY(circuit_values(&plan->circuit, time, state->values, error));
    TRY(step_bodies(&stage, 0, error));
    bool may_shorten = tolerance >= plan->newton.tolerance && !stage.bodies_stay &&
                       plan->newton.iterations > MOST_ITERATIONS;
    Problem problem = {
        .settings = {may_shorten ? MOST_ITERATIONS : plan->newton.iterations, tolerance},
        .rate = stage.rate,
        .past = stepper->past + stepper->slots.field,
        .coupling = &(Coupling){drive, move, &stage},
        .least_scale = 1e-4 * stepper->peak_scale,
        .far_off = stepper->new_air,
        .air_unknown = stepper->new_air,
    };
    TRY(newton_solve(&stepper->newton, &problem, state->y + stepper->slots.field,
                     state->y + stepper->slots.currents, error));
    find_rates(&stage);
    return STATUS_OK;
}

/* The first of the values that are guessed along a straight line, since a curve would magnify what Newton's
 * method left. That is always so of a potential for H, as a small error in H saturates iron. Any other in 3D,
 * where the tolerance is loose, is so guessed while steps of Newton's have to be cut short. */
static int first_straight(const Stepper *stepper)
{
    const Field *field = stepper->field;
    return field->dual.values || (field->pattern.spatial && stepper->wary_steps > 0) ? stepper->slots.field
                                                                                     : stepper->size;
}

Status stepper_try(Stepper *stepper, double step, Error *error)
{
    State *now = &stepper->states[NOW];
    State *middle = &stepper->states[MIDDLE];
    State *next = &stepper->states[NEXT];
    double rate = 1 / (LAST_WEIGHT * step);
    double early = STAGE_TIME * step;
    int straight = first_straight(stepper);
    for (int i = 0; i < stepper->size; i++) {
        stepper->past[i] = now->y[i] + now->dy[i] / rate;
        double slope = i < straight ? now->dy[i] + early / 2 * stepper->bend[i] : stepper->chord[i];
        middle->y[i] = now->y[i] + early * slope;
    }
    TRY(solve_stage((Stage){stepper, middle, rate, false}, now->time + early, stepper->plan->newton.tolerance,
                    error));
    for (int i = stepper->slots.field + stepper->field->carried; i < stepper->size && stepper->new_air; i++) {
        now->dy[i] = middle->dy[i] = (middle->y[i] - now->y[i]) / early;
    }
    stepper->new_air = false;
    for (int i = 0; i < stepper->size; i++) {
        stepper->past[i] = now->y[i] + EARLY_WEIGHT * step * (now->dy[i] + middle->dy[i]);
        double slope = i < straight ? now->dy[i] : (middle->y[i] - now->y[i]) / early;
        next->y[i] =
            now->y[i] + step * slope + (middle->y[i] - now->y[i] - early * slope) / square(STAGE_TIME);
    }
    return solve_stage((Stage){stepper, next, rate, false}, now->time + step, stepper->plan->newton.tolerance,
                       error);
}

Status stepper_try_euler(Stepper *stepper, double step, Error *error)
{
    State *now = &stepper->states[NOW];
    State *next = &stepper->states[NEXT];
    COPY(stepper->past, now->y, stepper->size);
    COPY(next->y, now->y, stepper->size);
    /* dy/dt comes from a tiny difference, so y must be all the more exact. */
    TRY(solve_stage((Stage){stepper, next, 1 / step, false}, now->time + step,
                    1e-4 * stepper->plan->newton.tolerance, error));
    COPY(stepper->states[MIDDLE].dy, next->dy, stepper->size);
    return STATUS_OK;
}

void stepper_accept(Stepper *stepper)
{
    State before = stepper->states[NOW];
    State *next = &stepper->states[NEXT];
    double interval = (1 - STAGE_TIME) * (next->time - before.time);
    for (int i = 0; i < stepper->size; i++) {
        stepper->bend[i] = (next->dy[i] - stepper->states[MIDDLE].dy[i]) / interval;
        stepper->chord[i] = (next->y[i] - before.y[i]) / (next->time - before.time);
    }
    stepper->wary_steps =
        stepper->newton.cut_short ? WARY_STEPS : stepper->wary_steps - (stepper->wary_steps > 0);
    stepper->newton.cut_short = false;
    stepper->states[NOW] = *next;
    *next = before;
    stepper->peak_scale = greater(stepper->peak_scale, stepper->newton.scale);
}

static double fitness_after(const Stepper *stepper, double step)
{
    const State *now = &stepper->states[NOW];
    const Slots *slots = &stepper->slots;
    double *ahead = NEW(double, stepper->field->body_count);
    for (int body = 0; body < stepper->field->body_count; body++) {
        ahead[body] = now->y[slots->positions + body] + step * (now->y[slots->velocities + body] +
                                                                step / 2 * now->dy[slots->velocities + body]);
    }
    double *positions = within_stops(stepper, ahead);
    double fitness = stepper->field->ops->fitness(stepper->field, positions);
    free(positions);
    free(ahead);
    return fitness;
}

/* The new mesh has another discretisation error. Solving the present again on it, as if at the end
 * of a step, takes up that jump where it cannot pass for a rate of change. */
static Status renew_air(Stepper *stepper, Status (*place)(Field *, const double *, Error *), double step,
                        Error *error)
{
    State *now = &stepper->states[NOW];
    State *next = &stepper->states[NEXT];
    double *positions = within_stops(stepper, now->y + stepper->slots.positions);
    Status status = place(stepper->field, positions, error);
    free(positions);
    TRY(status);
    resize_all(stepper);
    stepper->new_air = true;
    double rate = 1 / (LAST_WEIGHT * step);
    COPY(next->y, now->y, stepper->size);
    COPY(stepper->past, now->y, stepper->size);
    vector_add(stepper->size, -1 / rate, now->dy, stepper->past);
    TRY(solve_stage((Stage){stepper, next, rate, true}, now->time, 0.1 * stepper->plan->newton.tolerance,
                    error));
    COPY(now->y, next->y, stepper->size);
    return STATUS_OK;
}

Status stepper_resume(Stepper *stepper, double step, Error *error)
{
    return renew_air(stepper, field_move, step, error);
}

Status stepper_fit_mesh(Stepper *stepper, double *step, Error *error)
{
    if (stepper->field->body_count == 0 || fitness_after(stepper, *step) >= FIELD_LEAST_FITNESS) {
        return STATUS_OK;
    }
    if (fitness_after(stepper, 0) < 0.9) {
        TRY(renew_air(stepper, stepper->field->ops->remesh, *step, error));
    }
    for (int i = 0; fitness_after(stepper, *step) < FIELD_LEAST_FITNESS; i++) {
        if (i > 100) {
            return FAIL(error,
                        "the mesh of the air cannot follow the motion; try model:mesh{ refinement = 2 }");
        }
        *step *= 0.8;
    }
    return STATUS_OK;
}
