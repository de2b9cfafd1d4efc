/* A field, its circuit and its bodies, integrated together in time. */
#ifndef ARMATURE_STUDY_TRANSIENT_H
#define ARMATURE_STUDY_TRANSIENT_H

#include "motion/body.h"
#include "study/newton.h"

/* Where a run leaves, as plain numbers, all that it needs to go on. */
typedef struct {
    Status (*save)(void *context, const DoubleList *numbers, Error *error); /* may be NULL */
    void *context;
    double interval;   /* seconds on the clock */
    DoubleList resume; /* borrowed; empty to start at time 0 */
} Checkpoints;

typedef struct {
    const char *label; /* for the progress bar */
    double stop;
    double largest_step;
    double shortest_pulse; /* that the functions of time are known to have; may be infinite */
    double tolerance;      /* on the error of one step, as a share of each quantity's peak */
    NewtonSettings newton;
    Circuit circuit;        /* the run sets the windings' resistances */
    const Body *bodies;     /* one for each of the field's, which starts where they start */
    const double *currents; /* in the coils, for the static field before time 0 */
    /* Called with the latest row at each multiple of the period; not 0 if it has changed a value. */
    Function controller;
    double control_period; /* infinite for no controller */
    Observer observer;
    Checkpoints checkpoints;
} TransientPlan;

/* The energy ledger. Each entry counts from the start; the first equals the sum of the others. */
typedef enum {
    ENERGY_SUPPLIED,
    ENERGY_COPPER,
    ENERGY_RESISTORS,
    ENERGY_EDDY,
    ENERGY_FRICTION,
    ENERGY_LOAD,
    ENERGY_IMPACT,
    ENERGY_MAGNETIC, /* this and those below are stored, not integrated */
    ENERGY_CIRCUIT,
    ENERGY_KINETIC,
    ENERGY_SPRING,
    ENERGY_GRAVITY,
    ENERGY_COUNT,
} Energy;

extern const char *const ENERGY_NAMES[ENERGY_COUNT];

typedef struct {
    bool impact; /* or a release */
    int body;
    double time, velocity;
} Event;

/* A row holds the time; each element's voltage, current, stored quantity and temperature; each body's
 * position, velocity and magnetic force; each part's eddy loss; and the ledger. */
typedef struct {
    DoubleList rows;
    LIST(Event) events;
    Statistics statistics;
    double eddy_omega;  /* how fast the eddy currents changed, on average over their loss, or 0 */
    double worst_break; /* the most energy that one switching has cost, in J */
    double *unknowns, *rates, *currents; /* at the end; NULL after a failure */
} TransientResult;

/* What was computed before a failure is kept. The caller frees the result. */
Status transient_run(Field *field, TransientPlan *plan, TransientResult *result, Error *error);
void transient_result_free(TransientResult *result);

#endif
