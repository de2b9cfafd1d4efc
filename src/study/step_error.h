/* Judges a step that has been tried. */
#ifndef ARMATURE_STUDY_STEP_ERROR_H
#define ARMATURE_STUDY_STEP_ERROR_H

#include "study/stepper.h"

/* What the run has seen so far, against which errors are weighed. */
typedef struct {
    double *peaks;       /* by Slots: currents or capacitors' voltages, travel, speeds and forces */
    double *variations;  /* the integral of |dq/dt| for each element */
    double eddy_changes; /* the integral of the eddy loss times the step squared */
    double eddy_swing;   /* how far the field in the conductors has ranged; 0 unless something saturates */
    double typical_step;
} Yardsticks;

Yardsticks yardsticks_create(const Stepper *stepper);
void yardsticks_free(Yardsticks *yardsticks);

/* Takes NEXT in, before it is accepted. */
void yardsticks_update(Yardsticks *yardsticks, const Stepper *stepper);

/* The step's worst error, as a multiple of what is allowed. */
Status step_error(const Stepper *stepper, const Yardsticks *yardsticks, double *ratio, Error *error);

#endif
