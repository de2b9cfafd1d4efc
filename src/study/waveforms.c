#include "study/waveforms.h"

#include <math.h>

/* A pulse is seen if it lasts for this share of the run, or an eighth of the step. */
static const double RESOLUTION = 2e-5;
static const double FINEST_RESOLUTION = 1e-7; /* where shorter ones are announced */
static const double INSTANT = 1e-14;          /* of the run */

static Status sample(const Waveform *waveform, const Stepper *stepper, double time, double *value,
                     Error *error)
{
    if (waveform->body < 0) {
        return function_evaluate(waveform->function, &time, 1, value, error);
    }
    Moment now = stepper_moment(stepper, &stepper->states[NOW], waveform->body);
    return function_evaluate(waveform->function, (double[]){time, now.position, now.velocity}, 3, value,
                             error);
}

static void watch(Waveforms *waveforms, const Function *function, int body)
{
    if (function->call) {
        PUSH(waveforms->list, (Waveform){function, body, 0});
    }
}

Status waveforms_survey(Waveforms *waveforms, const Stepper *stepper, Error *error)
{
    const double golden = 0.6180339887498949; /* spreads the samples so that no period hides from them */
    const TransientPlan *plan = stepper->plan;
    for (int e = 0; e < plan->circuit.element_count; e++) {
        watch(waveforms, &plan->circuit.elements[e].value, -1);
    }
    for (int body = 0; body < stepper->field->body_count; body++) {
        watch(waveforms, &plan->bodies[body].speed, -1);
        watch(waveforms, &plan->bodies[body].load, body);
    }
    for (Waveform *waveform = waveforms->list.items; waveform < waveforms->list.items + waveforms->list.count;
         waveform++) {
        Interval values = {INFINITY, -INFINITY};
        for (int i = 0; i < 500; i++) {
            double value;
            Error ignored; /* the run will meet it in its turn, and keep what came before */
            if (sample(waveform, stepper, plan->stop * fmod(i * golden, 1), &value,
                       i == 0 ? error : &ignored) == STATUS_OK) {
                values = (Interval){lesser(values.low, value), greater(values.high, value)};
            } else if (i == 0) {
                return STATUS_FAILED;
            }
        }
        waveform->range = values.high - values.low;
    }
    return STATUS_OK;
}

typedef struct {
    double roughness; /* the most that it strays from the parabola through the step's ends and middle */
    double size;
    Interval steepest; /* in time */
} Inspection;

static Status inspect(Waveform *waveform, const Stepper *stepper, double step, Inspection *found,
                      Error *error)
{
    double start = stepper->states[NOW].time;
    double nodes[3];
    for (int i = 0; i < 3; i++) {
        TRY(sample(waveform, stepper, start + i * step / 2, &nodes[i], error));
    }
    double stop = stepper->plan->stop;
    int count = 8 + (int)(step / clamp(stepper->plan->shortest_pulse / 2, FINEST_RESOLUTION * stop,
                                       RESOLUTION * stop));
    double before = nodes[0];
    double steepest = -1;
    *found = (Inspection){.size = fabs(nodes[0])};
    for (int i = 1; i <= count; i++) {
        double s = (double)i / count;
        double value;
        TRY(sample(waveform, stepper, start + s * step, &value, error));
        double parabola =
            nodes[0] + s * (nodes[2] - nodes[0]) + 2 * s * (1 - s) * (2 * nodes[1] - nodes[0] - nodes[2]);
        found->roughness = greater(found->roughness, fabs(value - parabola));
        waveform->range = greater(waveform->range, fabs(value - nodes[0]));
        if (fabs(value - before) > steepest) {
            steepest = fabs(value - before);
            found->steepest = (Interval){start + (i - 1.0) / count * step, start + s * step};
        }
        before = value;
    }
    return STATUS_OK;
}

/* Narrows the interval onto its steeper half for as long as that holds nearly all of the change. */
static Status find_jump(const Waveform *waveform, const Stepper *stepper, Interval *times, bool *jumps,
                        Error *error)
{
    Interval values;
    TRY(sample(waveform, stepper, times->low, &values.low, error));
    TRY(sample(waveform, stepper, times->high, &values.high, error));
    double change = fabs(values.high - values.low);
    *jumps = change > 0;
    while (*jumps && times->high - times->low > INSTANT * stepper->plan->stop) {
        double time = (times->low + times->high) / 2;
        double value;
        TRY(sample(waveform, stepper, time, &value, error));
        bool earlier = fabs(value - values.low) > fabs(values.high - value);
        *(earlier ? &times->high : &times->low) = time;
        *(earlier ? &values.high : &values.low) = value;
        *jumps = fabs(values.high - values.low) > change / 4;
    }
    /* Back off, so that round-off in the step cannot carry it over the jump. */
    times->low -= INSTANT * stepper->plan->stop;
    return STATUS_OK;
}

static Status limit_step(Waveform *waveform, const Stepper *stepper, double *step, bool *jumps, Error *error)
{
    while (*step > 100 * INSTANT * stepper->plan->stop) {
        Inspection found;
        TRY(inspect(waveform, stepper, *step, &found, error));
        if (found.roughness <= stepper->plan->tolerance * waveform->range + 1e-12 * found.size) {
            break;
        }
        TRY(find_jump(waveform, stepper, &found.steepest, jumps, error));
        *step = *jumps ? found.steepest.low - stepper->states[NOW].time : 0.7 * *step;
    }
    return STATUS_OK;
}

Status waveforms_limit_step(Waveforms *waveforms, const Stepper *stepper, double *step, bool *jumps,
                            Error *error)
{
    *jumps = false;
    for (int i = 0; i < waveforms->list.count; i++) {
        TRY(limit_step(&waveforms->list.items[i], stepper, step, jumps, error));
    }
    return STATUS_OK;
}
