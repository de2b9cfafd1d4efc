/* Looks ahead at the user's functions of time, which cost far less than a field, so that no step
 * strides over a pulse or across a jump. */
#ifndef ARMATURE_STUDY_WAVEFORMS_H
#define ARMATURE_STUDY_WAVEFORMS_H

#include "study/stepper.h"

typedef struct {
    const Function *function;
    int body;     /* whose position and velocity it also takes, or -1 */
    double range; /* of its values, as far as known */
} Waveform;

typedef struct {
    LIST(Waveform) list;
} Waveforms;

/* The caller frees the list, even on failure. */
Status waveforms_survey(Waveforms *waveforms, const Stepper *stepper, Error *error);

/* Shortens the step until every function is smooth over it. Sets `jumps` if one jumps at its end. */
Status waveforms_limit_step(Waveforms *waveforms, const Stepper *stepper, double *step, bool *jumps,
                            Error *error);

#endif
