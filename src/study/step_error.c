/* Stored quantities are held to the tolerance. Their rates of change, which users see as coil
 * voltages and eddy currents, are an order of the step less exact, and are held to a multiple of it. */
#include "study/step_error.h"

#include <math.h>

static const double VOLTAGE_SLACK = 10;
static const double EDDY_SLACK = 80;
static const double SWING_SLACK = 20;
static const double LEAST_SIGNAL =
    1e-6; /* A or V; far below this are the leakage of open switches, and its round-off */
static const double NOISE = 1e-2; /* of the tolerance: changes in the field that are beneath notice */

Yardsticks yardsticks_create(const Stepper *stepper)
{
    return (Yardsticks){
        .peaks = NEW(double, stepper->slots.currents),
        .variations = NEW(double, stepper->plan->circuit.element_count),
        .typical_step = 1e-3 * stepper->plan->stop,
    };
}

void yardsticks_free(Yardsticks *yardsticks)
{
    free(yardsticks->peaks);
    free(yardsticks->variations);
}

static double watched(const Element *element, const Branch *branch)
{
    return fabs(element->kind == ELEMENT_CAPACITOR ? branch->voltage : branch->current);
}

void yardsticks_update(Yardsticks *yardsticks, const Stepper *stepper)
{
    const Circuit *circuit = &stepper->plan->circuit;
    const State *now = &stepper->states[NOW];
    const State *next = &stepper->states[NEXT];
    double step = next->time - now->time;
    for (int e = 0; e < circuit->element_count; e++) {
        yardsticks->peaks[e] =
            greater(yardsticks->peaks[e], watched(&circuit->elements[e], &next->branches[e]));
        yardsticks->variations[e] += fabs(next->y[e] - now->y[e]);
    }
    for (int body = 0; body < stepper->field->body_count; body++) {
        double *peaks = yardsticks->peaks + body;
        Moment moment = stepper_moment(stepper, next, body);
        peaks[stepper->slots.velocities] = greater(peaks[stepper->slots.velocities], fabs(moment.velocity));
        peaks[stepper->slots.forces] = greater(peaks[stepper->slots.forces], fabs(moment.magnetic_force));
        peaks[stepper->slots.positions] =
            lesser(peaks[stepper->slots.positions] + step * fabs(moment.velocity),
                   stepper->plan->bodies[body].typical_travel);
    }
    double change = step * sqrt(stepper_mass_norm(stepper, next->dy));
    yardsticks->eddy_changes += step * square(change);
    if (!stepper->field->linear) {
        double most = greater(yardsticks->eddy_swing, sqrt(stepper_mass_norm(stepper, next->y)));
        yardsticks->eddy_swing = lesser(yardsticks->eddy_swing + change, most);
    }
    yardsticks->typical_step += 0.1 * (step - yardsticks->typical_step);
}

typedef struct {
    const Stepper *stepper;
    const Yardsticks *yardsticks;
    double *errors; /* of y */
    double step;
    double span; /* the step, but not so short that a kink in a rate could never be passed */
    double tolerance;
} Judge;

static double share(double error, double allowed)
{
    return error == 0 ? 0 : fabs(error) / allowed;
}

/* The errors of the stored quantities, passed through the circuit, give those of its currents. */
static Status circuit_response(const Judge *judge, Branch *branches, Error *error)
{
    const Stepper *stepper = judge->stepper;
    Circuit passive = stepper->plan->circuit;
    passive.elements = CLONE(Element, passive.elements, passive.element_count);
    double *values = CLONE(double, stepper->states[NEXT].values, passive.element_count);
    double *offsets = NEW(double, passive.coil_count);
    for (int e = 0; e < passive.element_count; e++) {
        Element *element = &passive.elements[e];
        values[e] = element->kind == ELEMENT_VOLTAGE || element->kind == ELEMENT_CURRENT ? 0 : values[e];
        element->drop = element->breakdown = 0;
    }
    Multiport coils = {offsets, stepper->newton.inductances};
    Status status = circuit_solve(&passive, values, &coils, 1 / (LAST_WEIGHT * judge->step), judge->errors,
                                  branches, error);
    free(passive.elements);
    free(values);
    free(offsets);
    return status;
}

static double element_ratio(const Judge *judge, int e, const Branch *response)
{
    const Stepper *stepper = judge->stepper;
    const Circuit *circuit = &stepper->plan->circuit;
    const Element *element = &circuit->elements[e];
    const State *next = &stepper->states[NEXT];
    double capacity = next->values[e];
    if (element->kind == ELEMENT_WINDING) {
        capacity = stepper->newton.inductances[element->coil * (circuit->coil_count + 1L)];
    } else if (element->kind != ELEMENT_INDUCTOR && element->kind != ELEMENT_CAPACITOR) {
        return 0;
    }
    double energy = greater(stepper->peak_scale, stepper->newton.scale) +
                    circuit_balance(circuit, next->values, next->branches).stored;
    double noise = NOISE * sqrt(energy / capacity) + LEAST_SIGNAL;
    double peak = greater(judge->yardsticks->peaks[e], watched(element, &next->branches[e]));
    double rate = greater(fabs(next->dy[e]), judge->yardsticks->variations[e] / next->time);
    return greater(
        share(watched(element, response), judge->tolerance * (peak + noise)),
        share(judge->errors[e], judge->tolerance * (VOLTAGE_SLACK * rate * judge->span + noise * capacity)));
}

static double body_ratio(const Judge *judge, int index)
{
    const Stepper *stepper = judge->stepper;
    const Slots *slots = &stepper->slots;
    const Body *body = &stepper->plan->bodies[index];
    const double *peaks = judge->yardsticks->peaks + index;
    double travel = greater(peaks[slots->positions], 1e-3 * body->typical_travel);
    double ratio = share(judge->errors[slots->positions + index],
                         judge->tolerance * greater(travel, 0.1 * body->typical_travel));
    if (body->imposed) {
        return ratio;
    }
    double speed =
        greater(peaks[slots->velocities], fabs(stepper->states[NEXT].y[slots->velocities + index]));
    speed += travel / stepper->plan->stop + 0.1 * judge->step * peaks[slots->forces] / body->mass;
    return greater(ratio, share(judge->errors[slots->velocities + index], judge->tolerance * speed));
}

/* A front of saturation makes the eddy currents flicker as it crosses each element. Errors that
 * are small beside the change in a usual step, or beside the whole swing of the field, pass, or the steps
 * would shrink to follow that. */
static double eddy_ratio(const Judge *judge)
{
    const Stepper *stepper = judge->stepper;
    const State *next = &stepper->states[NEXT];
    double change = sqrt(stepper_mass_norm(stepper, next->dy)) * judge->span;
    double usual_change = sqrt(judge->yardsticks->eddy_changes / next->time);
    double allowed = EDDY_SLACK * greater(change, usual_change) +
                     SWING_SLACK * judge->yardsticks->eddy_swing +
                     NOISE * sqrt(stepper_mass_norm(stepper, next->y));
    return share(sqrt(stepper_mass_norm(stepper, judge->errors)), judge->tolerance * allowed);
}

Status step_error(const Stepper *stepper, const Yardsticks *yardsticks, double *ratio, Error *error)
{
    const State *states = stepper->states;
    int size = stepper->size;
    int elements = stepper->plan->circuit.element_count;
    double step = states[NEXT].time - states[NOW].time;
    Judge judge = {stepper,
                   yardsticks,
                   NEW(double, size),
                   step,
                   greater(step, 0.2 * yardsticks->typical_step),
                   stepper->plan->tolerance};
    vector_add(size, step * (1 - 4 * EARLY_WEIGHT) / 3, states[NOW].dy, judge.errors);
    vector_add(size, step / 3, states[MIDDLE].dy, judge.errors);
    vector_add(size, -step * 2 * LAST_WEIGHT / 3, states[NEXT].dy, judge.errors);

    Branch *responses = NEW(Branch, elements);
    Status status = circuit_response(&judge, responses, error);
    *ratio = eddy_ratio(&judge);
    for (int e = 0; e < elements; e++) {
        *ratio = greater(*ratio, element_ratio(&judge, e, &responses[e]));
        int heat = stepper->slots.temperatures + e;
        *ratio =
            greater(*ratio, share(judge.errors[heat], judge.tolerance * (1 + fabs(states[NEXT].y[heat]))));
    }
    for (int body = 0; body < stepper->field->body_count; body++) {
        *ratio = greater(*ratio, body_ratio(&judge, body));
    }
    free(responses);
    free(judge.errors);
    return status;
}
