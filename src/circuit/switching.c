#include "circuit/switching.h"

#include <math.h>

/* So that round-off and leakage do not make a diode at rest chatter. */
static const double LEAST_VOLTAGE = 1e-7;
static const double LEAST_CURRENT = 1e-9;

static double switch_margin(const Element *element, double value, double position, Conduction *next)
{
    double inside = lesser(position - element->window.low, element->window.high - position);
    bool closed = element->conduction != CONDUCTS_NOT;
    *next = closed ? CONDUCTS_NOT : CONDUCTS_FORWARD;
    if (value == 0) {
        return closed ? -INFINITY : INFINITY;
    }
    return closed ? inside : -inside;
}

static double diode_margin(const Element *element, double gate, const Branch *branch, Conduction *next)
{
    if (element->conduction != CONDUCTS_NOT) {
        *next = CONDUCTS_NOT;
        return LEAST_CURRENT + (element->conduction == CONDUCTS_FORWARD ? branch->current : -branch->current);
    }
    double forward = gate != 0 ? element->drop - branch->voltage : INFINITY;
    double backward = element->breakdown + branch->voltage;
    *next = forward < backward ? CONDUCTS_FORWARD : CONDUCTS_BACKWARD;
    return LEAST_VOLTAGE + lesser(forward, backward);
}

Status switching_check_short(const Circuit *circuit, const Branch *before, const Branch *after, Error *error)
{
    const double absurd_current = 1e6;
    const double ideal_resistance = 1e-6;
    for (int e = 0; e < circuit->element_count; e++) {
        const Element *element = &circuit->elements[e];
        bool ideal = element->conduction != CONDUCTS_NOT && element->resistance < ideal_resistance;
        if (ideal && fabs(before[e].current) > absurd_current &&
            fabs(after[e].current) > (1 - 1e-6) * fabs(before[e].current)) {
            return FAIL(
                error,
                "%s shorts a source; is a diode the wrong way round, or are two switches closed together?",
                element->label);
        }
    }
    return STATUS_OK;
}

double switching_margin(const Element *element, double value, const Branch *branch, double position,
                        Conduction *next)
{
    *next = element->conduction;
    if (element->kind == ELEMENT_SWITCH) {
        return switch_margin(element, value, position, next);
    }
    return element->kind == ELEMENT_DIODE ? diode_margin(element, value, branch, next) : INFINITY;
}
