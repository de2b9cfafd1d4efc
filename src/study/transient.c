/* Chooses the steps of a run. */
#include "study/transient.h"

#include "base/progress.h"
#include "base/ranks.h"
#include "circuit/switching.h"
#include "study/events.h"
#include "study/run.h"

#include <math.h>

/* As shares of the run. */
static const double FIRST_STEP = 1e-4;
static const double RESTART_STEP = 1e-8;
static const double LEAST_STEP = 1e-12;

/* A run has stalled if this many tries take it less than this share further. */
enum { STALL_TRIES = 1000 };
static const double STALL_PROGRESS = 1e-4;

static Status record(Run *run, Error *error)
{
    const Field *field = run->stepper.field;
    FieldState state = stepper_field_state(&run->stepper, &run->stepper.states[NOW]);
    TRY(field_check(field, &state, error));
    int before = run->result->rows.count;
    TRY(ledger_record(&run->ledger, &run->stepper, &run->result->rows, error));
    run->row_length = run->result->rows.count - before;
    return observer_show(&run->stepper.plan->observer, run->stepper.states[NOW].time, &state, error);
}

/* Takes a tiny step, with the switches and diodes as they must be at its end. */
static Status euler_step(Run *run, bool *switched, Error *error)
{
    const TransientPlan *plan = run->stepper.plan;
    *switched = false;
    for (int tries = 0; tries < 20 + 10 * plan->circuit.element_count; tries++) {
        TRY(stepper_try_euler(&run->stepper, RESTART_STEP * plan->stop, error));
        if (!events_switch(&run->stepper)) {
            stepper_accept(&run->stepper);
            return STATUS_OK;
        }
        *switched = true;
    }
    return FAIL(error, "the diodes and switches find no consistent state");
}

/* Books the Euler step just taken, and adds what the switches lost in it to `lost`. */
static Status book_switching(Run *run, double *lost, Error *error)
{
    double step_lost;
    TRY(ledger_book_switching(&run->ledger, &run->stepper, RESTART_STEP * run->stepper.plan->stop, &step_lost,
                              error));
    *lost += step_lost;
    return STATUS_OK;
}

/* The step that found a diode's current at zero overshot a little. Cutting that current off, with
 * no other switching, keeps it from turning other diodes on. */
static Status cut_off_overshoot(Stepper *stepper, Error *error)
{
    for (int step = 0; step < 2; step++) {
        TRY(stepper_try_euler(stepper, RESTART_STEP * stepper->plan->stop, error));
        stepper_accept(stepper);
    }
    return STATUS_OK;
}

/* After a discontinuity, tiny Euler steps take up any jump, and the last finds the rates. A current
 * that is cut off, or a charge that is shorted, needs a few to die away. */
static Status restart(Run *run, bool source_jumped, Error *error)
{
    enum { STEPS_AFTER_SWITCHING = 4, MOST_STEPS = 20 };
    double all_lost = 0;
    for (int step = 0, last = 1; step <= last && step < MOST_STEPS; step++) {
        bool switched;
        TRY(euler_step(run, &switched, error));
        last = switched ? step + STEPS_AFTER_SWITCHING : last;
        if (last > 1) {
            TRY(book_switching(run, &all_lost, error));
        } else if (source_jumped && step == 0) {
            TRY(ledger_book_jump(&run->ledger, &run->stepper, error));
        }
        TRY(events_release(&run->stepper, run->result, error));
    }
    run->result->worst_break = greater(run->result->worst_break, all_lost);
    return record(run, error);
}

/* Runs the controller if its time has come. */
static Status control(Run *run, Error *error)
{
    const TransientPlan *plan = run->stepper.plan;
    const DoubleList *rows = &run->result->rows;
    double time = run->stepper.states[NOW].time;
    if (!plan->controller.call ||
        time < (double)run->samples * plan->control_period - RESTART_STEP * plan->stop ||
        time >= plan->stop) {
        return STATUS_OK;
    }
    run->samples++;
    double changed;
    TRY(function_evaluate(&plan->controller, rows->items + rows->count - run->row_length, run->row_length,
                          &changed, error));
    return changed != 0 ? restart(run, true, error) : STATUS_OK;
}

/* The first row should be at time 0, so two rows from just after it are extrapolated back. */
static Status record_start(Run *run, Error *error)
{
    DoubleList *rows = &run->result->rows;
    TRY(restart(run, true, error));
    int width = rows->count;
    bool switched;
    TRY(euler_step(run, &switched, error));
    if (run->result->worst_break > 0) {
        double lost = 0;
        TRY(book_switching(run, &lost, error));
    }
    TRY(record(run, error));
    rows->count = width;
    double steps = rows->items[0] / (rows->items[width] - rows->items[0]);
    for (int i = 0; i < width; i++) {
        double change = rows->items[width + i] - rows->items[i];
        double value = rows->items[i] - steps * change;
        rows->items[i] = fabs(value) <= (steps + 1) * fabs(change) ? 0 : value;
    }
    for (int i = 0; i < run->result->events.count; i++) {
        run->result->events.items[i].time = 0;
    }
    return STATUS_OK;
}

/* Shortens the step for all that can be foreseen. */
static Status plan_step(Run *run, double *step, bool *jumps, Error *error)
{
    const TransientPlan *plan = run->stepper.plan;
    double goal =
        plan->controller.call ? lesser(plan->stop, (double)run->samples * plan->control_period) : plan->stop;
    double left = goal - run->stepper.states[NOW].time;
    *step = lesser(run->step, plan->largest_step);
    *step = left < 1.001 * *step ? left : lesser(*step, left / 2);
    events_aim(&run->stepper, step);
    *step = greater(*step, lesser(left, LEAST_STEP * plan->stop));
    TRY(waveforms_limit_step(&run->waveforms, &run->stepper, step, jumps, error));
    double unfitted = *step;
    TRY(stepper_fit_mesh(&run->stepper, step, error));
    *jumps = *jumps && *step == unfitted;
    return STATUS_OK;
}

static Status accept(Run *run, const Crossing *crossing, bool jumps, Error *error)
{
    Stepper *stepper = &run->stepper;
    TRY(switching_check_short(&stepper->plan->circuit, stepper->states[NOW].branches,
                              stepper->states[NEXT].branches, error));
    TRY(ledger_integrate(&run->ledger, stepper, error));
    yardsticks_update(&run->yardsticks, stepper);
    stepper_accept(stepper);
    run->result->statistics.steps++;
    State *now = &stepper->states[NOW];
    for (int body = 0; body < stepper->field->body_count; body++) {
        double *position = &now->y[stepper->slots.positions + body];
        Interval stops = stepper->plan->bodies[body].stops;
        bool arrives = isfinite(crossing->fraction) && crossing->body == body;
        *position = arrives ? clamp(*position, stops.low, stops.high) : *position;
    }
    bool at_end = stepper->plan->stop - now->time < 30 * RESTART_STEP * stepper->plan->stop;
    now->time = at_end ? stepper->plan->stop : now->time;
    TRY(record(run, error));
    if (isfinite(crossing->fraction)) {
        TRY(events_fire(stepper, crossing, run->result, &run->ledger.totals[ENERGY_IMPACT], error));
    }
    if (!at_end && events_block_diode(stepper, crossing)) {
        TRY(cut_off_overshoot(stepper, error));
    }
    bool smooth = !isfinite(crossing->fraction) ||
                  (crossing->guard == GUARD_RELEASE && !stepper->plan->bodies[crossing->body].imposed);
    return at_end || (smooth && !jumps) ? STATUS_OK : restart(run, jumps, error);
}

static Status reject(Run *run, double step)
{
    run->step = step;
    run->result->statistics.rejected_steps++;
    return STATUS_OK;
}

static double next_step(const Run *run, double step, double ratio)
{
    double ideal = 0.85 * step / cbrt(greater(ratio, 1e-30));
    if (ideal > 0.95 * step && ideal < 1.25 * step) {
        return step; /* the factors can then be used again */
    }
    return lesser(ideal, greater(3 * step, run->step));
}

static Status try_step(Run *run, Error *error)
{
    Stepper *stepper = &run->stepper;
    double stop = stepper->plan->stop;
    double step;
    bool jumps;
    TRY(plan_step(run, &step, &jumps, error));
    if (jumps && step < RESTART_STEP * stop / 2) {
        return restart(run, true, error);
    }
    Status status = stepper_try(stepper, step, error);
    if (status == STATUS_NOT_CONVERGED && step > RESTART_STEP * stop) {
        return reject(run, step / 4);
    }
    TRY(status);
    Crossing crossing;
    TRY(events_find(stepper, &crossing, error));
    if (crossing.fraction < 1 - EVENT_SLACK && step > 2 * RESTART_STEP * stop) {
        return reject(run, greater(step * greater(crossing.fraction, 0.01) * (1 + EVENT_SLACK / 2),
                                   RESTART_STEP * stop));
    }
    double ratio;
    TRY(step_error(stepper, &run->yardsticks, &ratio, error));
    if (!(ratio <= 1)) {
        if (step <= LEAST_STEP * stop) {
            return FAIL(error, "no time step is short enough to meet the tolerance");
        }
        return reject(run, step * (ratio < 1e3 ? 0.8 / cbrt(ratio) : 0.08));
    }
    run->step = next_step(run, step, ratio);
    return accept(run, &crossing, jumps, error);
}

static Status march(Run *run, Progress *progress, Error *error)
{
    Stepper *stepper = &run->stepper;
    double stop = stepper->plan->stop;
    TRY(stepper_start(stepper, error));
    TRY(waveforms_survey(&run->waveforms, stepper, error));
    TRY(events_release(stepper, run->result, error));
    TRY(ledger_open(&run->ledger, stepper, error));
    const Checkpoints *checkpoints = &stepper->plan->checkpoints;
    TRY(checkpoints->resume.count > 0 ? run_resume(run, error) : record_start(run, error));
    double saved = progress_clock();
    double milestone = stepper->states[NOW].time;
    for (long tries = 1; stepper->states[NOW].time < stop; tries++) {
        TRY(control(run, error));
        TRY(try_step(run, error));
        double time = stepper->states[NOW].time;
        if (tries % STALL_TRIES == 0 && time - milestone < STALL_PROGRESS * stop) {
            return FAIL(error,
                        "the run has stalled; does a source or a load chatter, or is `stop` far too long?");
        }
        milestone = tries % STALL_TRIES == 0 ? time : milestone;
        if (checkpoints->save && time < stop &&
            ranks_least(progress_clock() - saved) >= checkpoints->interval) {
            TRY(run_save(run, error));
            saved = progress_clock();
        }
        progress_update(progress, time / stop);
    }
    return STATUS_OK;
}

static void keep_end(const Run *run)
{
    const Stepper *stepper = &run->stepper;
    const Field *field = stepper->field;
    FieldState state = stepper_field_state(stepper, &stepper->states[NOW]);
    TransientResult *result = run->result;
    result->unknowns = CLONE(double, state.unknowns, field->size);
    result->rates = CLONE(double, state.rates, field->size);
    result->currents = CLONE(double, state.currents, field->coils.rows);
    double eddy = run->ledger.totals[ENERGY_EDDY];
    result->eddy_omega = eddy > 0 ? exp(run->ledger.eddy_pace / eddy) : 0;
}

Status transient_run(Field *field, TransientPlan *plan, TransientResult *result, Error *error)
{
    *result = (TransientResult){0};
    circuit_set_resistances(&plan->circuit, field->resistances);
    Run run = {.stepper = stepper_create(field, plan, &result->statistics),
               .result = result,
               .step = FIRST_STEP * plan->stop};
    run.yardsticks = yardsticks_create(&run.stepper);
    Progress progress = progress_start(plan->label);
    Status status = march(&run, &progress, error);
    progress_finish(&progress);
    if (status == STATUS_OK) {
        keep_end(&run);
    } else {
        error_append(error, " (at t = %.6g s)", run.stepper.states[NOW].time);
    }
    free(run.waveforms.list.items);
    yardsticks_free(&run.yardsticks);
    stepper_free(&run.stepper);
    return status;
}

void transient_result_free(TransientResult *result)
{
    free(result->rows.items);
    free(result->events.items);
    free(result->unknowns);
    free(result->rates);
    free(result->currents);
    *result = (TransientResult){0};
}
