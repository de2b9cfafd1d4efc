#include "study/events.h"

#include <math.h>

/* Bounces shorter than this share of the run are left out, since they never end. */
static const double BRIEFEST_BOUNCE = 2e-4;

/* The first s >= 0 at which a + b s + c s² falls through zero, for a >= 0; else infinity. */
static double first_fall(double a, double b, double c)
{
    double discriminant = b * b - 4 * a * c;
    if (discriminant <= 0) {
        return a == 0 && c < 0 ? 0 : INFINITY;
    }
    if (b < 0) {
        return 2 * a / (sqrt(discriminant) - b);
    }
    return c < 0 ? (b + sqrt(discriminant)) / (-2 * c) : INFINITY;
}

void events_aim(const Stepper *stepper, double *step)
{
    const State *now = &stepper->states[NOW];
    for (int i = 0; i < 2 * stepper->field->body_count; i++) {
        int body = i / 2;
        Interval stops = stepper->plan->bodies[body].stops;
        Moment moment = stepper_moment(stepper, now, body);
        double away = i % 2 == 0 ? 1 : -1;
        double room = away * (moment.position - (away > 0 ? stops.low : stops.high));
        if (isfinite(room) && moment.velocity != 0) {
            double time = first_fall(room, away * moment.velocity,
                                     away * now->dy[stepper->slots.velocities + body] / 2);
            /* Stop a little short, so that the last step is brief and well aimed. */
            *step = lesser(*step, time > 0.2 * *step ? 0.95 * time : time);
        }
    }
}

static double crossing_fraction(const double *samples, Guard guard)
{
    if (!isfinite(samples[NOW]) || !isfinite(samples[NEXT])) {
        return INFINITY;
    }
    if (samples[NOW] < 0) {
        return 0;
    }
    double whole = samples[NEXT] - samples[NOW];
    double bend = (whole - (samples[MIDDLE] - samples[NOW]) / STAGE_TIME) / (1 - STAGE_TIME);
    double fraction = first_fall(samples[NOW], whole - bend, bend);
    if (samples[NOW] == 0 && samples[MIDDLE] >= 0 && samples[NEXT] >= 0) {
        return INFINITY; /* it has just set off, too gently for a parabola */
    }
    /* A body all but at its stop can be put there; a force all but enough releases nothing. */
    bool is_stop = guard == GUARD_LOW_STOP || guard == GUARD_HIGH_STOP;
    bool crosses =
        is_stop ? fraction <= 1 + EVENT_SLACK : fraction < 1 && lesser(samples[MIDDLE], samples[NEXT]) < 0;
    return crosses ? fraction : INFINITY;
}

Status events_find(const Stepper *stepper, Crossing *first, Error *error)
{
    *first = (Crossing){.fraction = INFINITY};
    for (int body = 0; body < stepper->field->body_count; body++) {
        double guards[STATE_COUNT][GUARD_COUNT];
        for (int i = 0; i < STATE_COUNT; i++) {
            Moment moment = stepper_moment(stepper, &stepper->states[i], body);
            TRY(body_guards(&stepper->plan->bodies[body], stepper->going[body], &moment, guards[i], error));
        }
        for (Guard guard = 0; guard < GUARD_COUNT; guard++) {
            double fraction = crossing_fraction(
                (double[]){guards[NOW][guard], guards[MIDDLE][guard], guards[NEXT][guard]}, guard);
            if (fraction < first->fraction) {
                *first = (Crossing){fraction, body, guard, -1};
            }
        }
    }
    for (int e = 0; e < stepper->plan->circuit.element_count; e++) {
        double margins[STATE_COUNT];
        for (int i = 0; i < STATE_COUNT; i++) {
            Conduction next;
            margins[i] = stepper_switching_margin(stepper, &stepper->states[i], e, &next);
        }
        double fraction = crossing_fraction(margins, GUARD_STANDSTILL);
        if (fraction < first->fraction) {
            *first = (Crossing){fraction, -1, GUARD_STANDSTILL, e};
        }
    }
    return STATUS_OK;
}

bool events_block_diode(Stepper *stepper, const Crossing *crossing)
{
    if (!isfinite(crossing->fraction) || crossing->body >= 0) {
        return false;
    }
    Element *element = &stepper->plan->circuit.elements[crossing->element];
    Conduction next;
    bool spent = stepper_switching_margin(stepper, &stepper->states[NOW], crossing->element, &next) < 0;
    bool blocks = element->kind == ELEMENT_DIODE && spent && next == CONDUCTS_NOT;
    element->conduction = blocks ? CONDUCTS_NOT : element->conduction;
    return blocks;
}

/* Always the first, which is Murty's rule: it cannot cycle in a passive circuit. Switches go before
 * diodes, since they do not depend on them. */
bool events_switch(Stepper *stepper)
{
    const Circuit *circuit = &stepper->plan->circuit;
    for (int i = 0; i < 2 * circuit->element_count; i++) {
        int e = i % circuit->element_count;
        Conduction next;
        bool in_turn = (circuit->elements[e].kind == ELEMENT_SWITCH) == (i < circuit->element_count);
        if (in_turn && stepper_switching_margin(stepper, &stepper->states[NEXT], e, &next) < 0) {
            circuit->elements[e].conduction = next;
            return true;
        }
    }
    return false;
}

/* Stops a body dead or bounces it. */
static Status halt(Stepper *stepper, int index, double position, bool impact, TransientResult *result,
                   double *lost, Error *error)
{
    const Body *body = &stepper->plan->bodies[index];
    State *now = &stepper->states[NOW];
    now->y[stepper->slots.positions + index] = position;
    Moment moment = stepper_moment(stepper, now, index);
    double velocity = 0;
    if (impact) {
        TRY(body_rebound(body, &moment, BRIEFEST_BOUNCE * stepper->plan->stop, &velocity, error));
        PUSH(result->events, (Event){true, index, now->time, moment.velocity});
    }
    *lost += body->imposed ? 0 : body->mass * (square(moment.velocity) - square(velocity)) / 2;
    now->y[stepper->slots.velocities + index] = moment.velocity = velocity;
    return body_choose_going(body, &moment, &stepper->going[index], error);
}

Status events_fire(Stepper *stepper, const Crossing *crossing, TransientResult *result, double *lost,
                   Error *error)
{
    for (int index = 0; index < stepper->field->body_count; index++) { /* others may arrive together */
        const Body *body = &stepper->plan->bodies[index];
        Moment moment = stepper_moment(stepper, &stepper->states[NOW], index);
        double guards[GUARD_COUNT];
        TRY(body_guards(body, stepper->going[index], &moment, guards, error));
        for (Guard guard = 0; guard < GUARD_COUNT; guard++) {
            if (guard == GUARD_RELEASE ||
                (guards[guard] >= 0 && (index != crossing->body || guard != crossing->guard))) {
                continue;
            }
            double position = guard == GUARD_LOW_STOP    ? body->stops.low
                              : guard == GUARD_HIGH_STOP ? body->stops.high
                                                         : moment.position;
            bool strikes = guard != GUARD_STANDSTILL &&
                           fabs(moment.velocity) * stepper->plan->stop > 1e-6 * body->typical_travel;
            TRY(halt(stepper, index, position, strikes, result, lost, error));
            break;
        }
    }
    return events_release(stepper, result, error);
}

Status events_release(Stepper *stepper, TransientResult *result, Error *error)
{
    for (int index = 0; index < stepper->field->body_count; index++) {
        const Body *body = &stepper->plan->bodies[index];
        if (stepper->going[index] != HELD) {
            continue;
        }
        Moment moment = stepper_moment(stepper, &stepper->states[NOW], index);
        TRY(body_choose_going(body, &moment, &stepper->going[index], error));
        bool was_held =
            moment.position <= body->stops.low || moment.position >= body->stops.high || body->coulomb > 0;
        if (stepper->going[index] != HELD && was_held && moment.velocity == 0) {
            PUSH(result->events, (Event){false, index, moment.time, 0});
        }
    }
    return STATUS_OK;
}
