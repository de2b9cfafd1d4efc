/* A checkpoint is a list of numbers, in the order that `transfer` has them. It keeps the field in the parts
 * alone; that in the air is found again, as after a remesh. */
#include "study/run.h"

typedef struct {
    DoubleList *numbers;
    bool saving;
    int place; /* of the next to be read */
} Tape;

/* Saves the value, or else gives the one that was saved. */
static double pass(Tape *tape, double value)
{
    if (tape->saving) {
        PUSH(*tape->numbers, value);
        return value;
    }
    return tape->place++ < tape->numbers->count ? tape->numbers->items[tape->place - 1] : 0;
}

static int pass_count(Tape *tape, int value)
{
    return (int)clamp(pass(tape, value), -1, 2e9);
}

static void pass_all(Tape *tape, double *values, int count)
{
    for (int i = 0; i < count; i++) {
        values[i] = pass(tape, values[i]);
    }
}

static void transfer_stepper(Tape *tape, Stepper *stepper)
{
    const Circuit *circuit = &stepper->plan->circuit;
    State *now = &stepper->states[NOW];
    int kept = stepper->slots.field + stepper->field->carried;
    now->time = pass(tape, now->time);
    stepper->peak_scale = pass(tape, stepper->peak_scale);
    double *vectors[] = {now->y, now->dy, stepper->bend, stepper->chord};
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++) {
        pass_all(tape, vectors[i], kept);
    }
    pass_all(tape, now->values, circuit->element_count);
    for (int e = 0; e < circuit->element_count; e++) {
        Branch *branch = &now->branches[e];
        branch->voltage = pass(tape, branch->voltage);
        branch->current = pass(tape, branch->current);
        branch->stored = pass(tape, branch->stored);
        circuit->elements[e].conduction = (Conduction)pass_count(tape, (int)circuit->elements[e].conduction);
    }
    for (int body = 0; body < stepper->field->body_count; body++) {
        stepper->going[body] = (Going)pass_count(tape, stepper->going[body]);
    }
}

static void transfer_result(Tape *tape, TransientResult *result)
{
    int count = pass_count(tape, result->events.count);
    for (int i = 0; i < count && tape->place <= tape->numbers->count; i++) {
        if (i == result->events.count) {
            PUSH(result->events, (Event){0});
        }
        Event *event = &result->events.items[i];
        event->impact = pass_count(tape, event->impact);
        event->body = pass_count(tape, event->body);
        event->time = pass(tape, event->time);
        event->velocity = pass(tape, event->velocity);
    }
    result->events.count = count < result->events.count ? count : result->events.count;
    count = pass_count(tape, result->rows.count);
    while (result->rows.count < count && result->rows.count < tape->numbers->count) {
        PUSH(result->rows, 0);
    }
    pass_all(tape, result->rows.items, result->rows.count);
    result->worst_break = pass(tape, result->worst_break);
    result->statistics.steps = pass_count(tape, result->statistics.steps);
    result->statistics.rejected_steps = pass_count(tape, result->statistics.rejected_steps);
}

static void transfer(Tape *tape, Run *run)
{
    Yardsticks *yardsticks = &run->yardsticks;
    transfer_stepper(tape, &run->stepper);
    pass_all(tape, yardsticks->peaks, run->stepper.slots.currents);
    pass_all(tape, yardsticks->variations, run->stepper.plan->circuit.element_count);
    pass_all(tape, run->ledger.totals, ENERGY_COUNT);
    pass_all(tape, run->ledger.origins, ENERGY_COUNT);
    double *singles[] = {&yardsticks->eddy_changes, &yardsticks->eddy_swing, &yardsticks->typical_step,
                         &run->ledger.eddy_pace, &run->step};
    for (size_t i = 0; i < sizeof singles / sizeof *singles; i++) {
        pass_all(tape, singles[i], 1);
    }
    transfer_result(tape, run->result);
}

Status run_save(Run *run, Error *error)
{
    const Checkpoints *checkpoints = &run->stepper.plan->checkpoints;
    DoubleList numbers = {0};
    PUSH(numbers, run->stepper.field->carried);
    transfer(&(Tape){&numbers, true, 0}, run);
    Status status = checkpoints->save(checkpoints->context, &numbers, error);
    free(numbers.items);
    return status;
}

Status run_resume(Run *run, Error *error)
{
    DoubleList numbers = run->stepper.plan->checkpoints.resume;
    Tape tape = {&numbers, false, 1};
    if (numbers.items[0] == run->stepper.field->carried) {
        transfer(&tape, run);
    }
    if (tape.place != numbers.count) {
        run->result->rows.count = run->result->events.count = 0;
        return FAIL(error, "the checkpoint was made on another mesh; remove it to start again");
    }
    return stepper_resume(&run->stepper, lesser(run->step, run->stepper.plan->largest_step), error);
}
