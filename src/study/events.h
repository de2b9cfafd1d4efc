/* Locates impacts, releases, standstills and switchings, and carries them out. */
#ifndef ARMATURE_STUDY_EVENTS_H
#define ARMATURE_STUDY_EVENTS_H

#include "study/stepper.h"

/* An event may fall this share of a step from its end. */
#define EVENT_SLACK 1e-3

typedef struct {
    double fraction; /* of the step; infinite for no event */
    int body;        /* -1 if it is the circuit that switches */
    Guard guard;
    int element; /* that switches, if the body is -1 */
} Crossing;

/* Shortens a step that would carry a body past a stop. */
void events_aim(const Stepper *stepper, double *step);

/* The first event of the step from NOW to NEXT. */
Status events_find(const Stepper *stepper, Crossing *first, Error *error);

/* Changes NOW. Adds the energy that an impact takes to `lost`. */
Status events_fire(Stepper *stepper, const Crossing *crossing, TransientResult *result, double *lost,
                   Error *error);

/* Blocks the crossing's element if it is a diode whose current has just passed zero. */
bool events_block_diode(Stepper *stepper, const Crossing *crossing);

/* Switches the first element that NEXT shows to be in the wrong state. False if there is none. */
bool events_switch(Stepper *stepper);

/* Decides anew how each body at rest goes on, and logs those that leave. */
Status events_release(Stepper *stepper, TransientResult *result, Error *error);

#endif
