#include "study/ledger.h"

#include <math.h>

const char *const ENERGY_NAMES[ENERGY_COUNT] = {
    "supplied", "copper",   "resistors", "eddy",    "friction", "load",
    "impact",   "magnetic", "circuit",   "kinetic", "spring",   "gravity",
};

/* Powers for the integrated entries, and energies for the stored ones but the magnetic. */
static Status balance(const Stepper *stepper, const State *state, double *entries, Error *error)
{
    CircuitBalance circuit = circuit_balance(&stepper->plan->circuit, state->values, state->branches);
    ZERO(entries, ENERGY_COUNT);
    entries[ENERGY_SUPPLIED] = circuit.supplied;
    entries[ENERGY_COPPER] = circuit.copper;
    entries[ENERGY_RESISTORS] = circuit.resistors;
    entries[ENERGY_CIRCUIT] = circuit.stored;
    entries[ENERGY_EDDY] = stepper_mass_norm(stepper, state->dy);
    for (int index = 0; index < stepper->field->body_count; index++) {
        Moment moment = stepper_moment(stepper, state, index);
        BodyBalance body;
        TRY(body_balance(&stepper->plan->bodies[index], stepper->going[index], &moment, &body, error));
        entries[ENERGY_FRICTION] += body.friction;
        entries[ENERGY_LOAD] += body.load;
        entries[ENERGY_KINETIC] += body.kinetic;
        entries[ENERGY_SPRING] += body.spring;
        entries[ENERGY_GRAVITY] += body.gravity;
    }
    return STATUS_OK;
}

static Status take_stock(Ledger *ledger, const Stepper *stepper, Error *error)
{
    const State *now = &stepper->states[NOW];
    double entries[ENERGY_COUNT];
    TRY(balance(stepper, now, entries, error));
    FieldState state = stepper_field_state(stepper, now);
    entries[ENERGY_MAGNETIC] = stepper->field->ops->energies(stepper->field, &state).energy;
    COPY(ledger->totals + ENERGY_MAGNETIC, entries + ENERGY_MAGNETIC, ENERGY_COUNT - ENERGY_MAGNETIC);
    return STATUS_OK;
}

Status ledger_open(Ledger *ledger, const Stepper *stepper, Error *error)
{
    TRY(take_stock(ledger, stepper, error));
    COPY(ledger->origins, ledger->totals, ENERGY_COUNT);
    return STATUS_OK;
}

Status ledger_integrate(Ledger *ledger, const Stepper *stepper, Error *error)
{
    static const double weights[STATE_COUNT] = {EARLY_WEIGHT, EARLY_WEIGHT, LAST_WEIGHT};
    double step = stepper->states[NEXT].time - stepper->states[NOW].time;
    double eddy = 0;
    for (int i = 0; i < STATE_COUNT; i++) {
        double entries[ENERGY_COUNT];
        TRY(balance(stepper, &stepper->states[i], entries, error));
        vector_add(ENERGY_MAGNETIC, weights[i] * step, entries, ledger->totals);
        eddy += weights[i] * step * entries[ENERGY_EDDY];
    }
    double bend = stepper_mass_norm(stepper, stepper->bend);
    if (eddy > 0) {
        ledger->eddy_pace += eddy * log(greater(bend * step / eddy, 1 / square(stepper->plan->stop))) / 2;
    }
    return STATUS_OK;
}

Status ledger_book_jump(Ledger *ledger, const Stepper *stepper, Error *error)
{
    double before = ledger->totals[ENERGY_MAGNETIC] + ledger->totals[ENERGY_CIRCUIT];
    TRY(take_stock(ledger, stepper, error));
    ledger->totals[ENERGY_SUPPLIED] +=
        ledger->totals[ENERGY_MAGNETIC] + ledger->totals[ENERGY_CIRCUIT] - before;
    return STATUS_OK;
}

Status ledger_book_switching(Ledger *ledger, const Stepper *stepper, double step, double *lost, Error *error)
{
    const State *now = &stepper->states[NOW];
    double given = ledger->totals[ENERGY_SUPPLIED] +
                   step * circuit_balance(&stepper->plan->circuit, now->values, now->branches).supplied;
    TRY(ledger_book_jump(ledger, stepper, error));
    *lost = given - ledger->totals[ENERGY_SUPPLIED];
    ledger->totals[ENERGY_SUPPLIED] = given;
    ledger->totals[ENERGY_RESISTORS] += *lost;
    return STATUS_OK;
}

Status ledger_record(Ledger *ledger, const Stepper *stepper, DoubleList *rows, Error *error)
{
    const Field *field = stepper->field;
    const State *now = &stepper->states[NOW];
    TRY(take_stock(ledger, stepper, error));
    PUSH(*rows, now->time);
    for (int e = 0; e < stepper->plan->circuit.element_count; e++) {
        PUSH(*rows, now->branches[e].voltage);
        PUSH(*rows, now->branches[e].current);
        PUSH(*rows, now->branches[e].stored);
        PUSH(*rows, now->y[stepper->slots.temperatures + e]);
    }
    for (int body = 0; body < field->body_count; body++) {
        Moment moment = stepper_moment(stepper, now, body);
        PUSH(*rows, moment.position);
        PUSH(*rows, moment.velocity);
        PUSH(*rows, moment.magnetic_force);
    }
    for (int part = 0; part < field->part_count; part++) {
        PUSH(*rows, 0.0);
    }
    FieldState state = stepper_field_state(stepper, now);
    field->ops->eddy_losses(field, &state, rows->items + rows->count - field->part_count);
    for (int i = 0; i < ENERGY_COUNT; i++) {
        PUSH(*rows, ledger->totals[i] - ledger->origins[i]);
    }
    return STATUS_OK;
}
