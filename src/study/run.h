/* A transient in progress, and its checkpoints. */
#ifndef ARMATURE_STUDY_RUN_H
#define ARMATURE_STUDY_RUN_H

#include "study/ledger.h"
#include "study/step_error.h"
#include "study/waveforms.h"

typedef struct {
    Stepper stepper;
    Yardsticks yardsticks;
    Waveforms waveforms;
    Ledger ledger;
    TransientResult *result;
    double step; /* the next to try */
    int row_length;
    long samples; /* that the controller has taken */
} Run;

/* Between two steps. */
Status run_save(Run *run, Error *error);

/* Takes a run that has just started to where the plan's checkpoint was saved. */
Status run_resume(Run *run, Error *error);

#endif
