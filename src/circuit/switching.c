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

double switching_margin(const Element *element, double value, const Branch *branch, double position,
                        Conduction *next)
{
    *next = element->conduction;
    if (element->kind == ELEMENT_SWITCH) {
        return switch_margin(element, value, position, next);
    }
    return element->kind == ELEMENT_DIODE ? diode_margin(element, value, branch, next) : INFINITY;
}
