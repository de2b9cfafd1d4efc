/* TR-BDF2 (Bank and others, 1985; error estimate of Hosea and Shampine, 1996): a trapezoidal stage
 * and a BDF2 stage, both of the form dy/dt = rate (y - past) with the same rate. It is of second
 * order and L-stable, and needs no history beyond dy/dt, so a remesh or an event costs little. */
#ifndef ARMATURE_STUDY_STEPPER_H
#define ARMATURE_STUDY_STEPPER_H

#include "study/transient.h"

#define STAGE_TIME 0.58578643762690495   /* 2 - sqrt(2), of the step */
#define LAST_WEIGHT (STAGE_TIME / 2)     /* of the end of the step, in its quadrature */
#define EARLY_WEIGHT 0.35355339059327376 /* sqrt(2) / 4: of the start and of the middle */

enum { NOW, MIDDLE, NEXT, STATE_COUNT };

/* Where each kind of quantity starts in a state's vector. Forces and currents are there only to
 * be extrapolated with the rest. */
typedef struct {
    int stored, temperatures, positions, velocities, forces, currents, field;
} Slots;

typedef struct {
    double time;
    double *y, *dy;
    double *values; /* of the circuit's elements */
    Branch *branches;
} State;

typedef struct {
    Field *field;
    const TransientPlan *plan;
    Newton newton;
    Slots slots;
    int size;
    State states[STATE_COUNT];
    Going *going;
    double *past;
    double *bend, *chord; /* d²y/dt², and the mean dy/dt of the last step, for guessing */
    int wary_steps;       /* for which the chord is trusted more */
    double peak_scale;
    bool new_air; /* since a remesh, dy/dt is unknown there */
} Stepper;

Stepper stepper_create(Field *field, const TransientPlan *plan, Statistics *statistics);
void stepper_free(Stepper *stepper);

/* Makes NOW the static field of the plan's currents. */
Status stepper_start(Stepper *stepper, Error *error);

/* Fills MIDDLE and NEXT. */
Status stepper_try(Stepper *stepper, double step, Error *error);

/* Fills NEXT by backward Euler, which needs no dy/dt. */
Status stepper_try_euler(Stepper *stepper, double step, Error *error);

/* Makes NEXT the present. */
void stepper_accept(Stepper *stepper);

/* Shortens the step to what the mesh can bear, after remeshing if that helps. */
Status stepper_fit_mesh(Stepper *stepper, double *step, Error *error);

/* Brings the field to NOW, which has been set but for the air. */
Status stepper_resume(Stepper *stepper, double step, Error *error);

Moment stepper_moment(const Stepper *stepper, const State *state, int body);
FieldState stepper_field_state(const Stepper *stepper, const State *state);

/* For a switch, diode or thyristor; see switching_margin. */
double stepper_switching_margin(const Stepper *stepper, const State *state, int element, Conduction *next);

/* xᵀ M x for the field's part of a vector like y; of dy, the eddy loss. */
double stepper_mass_norm(const Stepper *stepper, const double *vector);

#endif
