/* The one Newton loop. It solves R(u, x) + rate M (u - past) = C i, alone or together with
 * whatever sets the currents i and the positions x. */
#ifndef ARMATURE_STUDY_NEWTON_H
#define ARMATURE_STUDY_NEWTON_H

#include "circuit/circuit.h"
#include "field/field.h"

typedef struct {
    int iterations, factorisations;
    int steps, rejected_steps;
    double factor_entries, factor_operations; /* of the latest factorisation */
    double factor_seconds;                    /* of all, with their analyses */
} Statistics;

/* Sees each state that a study records. In a map, the time counts the rows. */
typedef struct {
    Status (*call)(void *context, double time, const FieldState *state, Error *error); /* may be NULL */
    void *context;
} Observer;

static inline Status observer_show(const Observer *observer, double time, const FieldState *state,
                                   Error *error)
{
    return observer->call ? observer->call(observer->context, time, state, error) : STATUS_OK;
}

typedef struct {
    int iterations;
    double tolerance; /* on the error of B, as a share of B, both in the energy norm */
} NewtonSettings;

typedef struct {
    /* Gives the currents that the circuit would drive through these coils. */
    Status (*drive)(void *context, const Multiport *coils, double *currents, Error *error);
    /* Lets the bodies answer to the field, and deforms it if they are not where it has them. */
    Status (*move)(void *context, Error *error);
    void *context;
} Coupling;

typedef struct {
    NewtonSettings settings;
    double rate;              /* 0 for a static field */
    const double *past;       /* where rate is not 0 */
    const Coupling *coupling; /* NULL for given currents and positions */
    double least_scale;       /* errors are judged against at least this much energy */
    bool far_off;             /* the guess is from another problem, and old factors will not serve */
    bool air_unknown;         /* the guess has only the carried unknowns right */
} Problem;

/* Starts zeroed but for its first three members, and borrows two of them. It keeps its factors from one
 * problem to the next for as long as they serve. */
typedef struct {
    Field *field;
    Statistics *statistics;
    bool sweeps_positions; /* so that linear parts are factorised once, however large their zones */
    double scale;          /* twice the energy of the latest solution, or so */
    double *inductances;   /* from the latest factors of A: Cᵀ A⁻¹ C, or the inverse of Dᵀ A⁻¹ D */

    Factor *factor;
    int mesh_count, deform_count, move_count; /* the field's, when each last went into the factors */
    double rate;
    bool tired;         /* the factors no longer contract well */
    bool cut_short;     /* a step has been, since its owner last cleared this */
    double contraction; /* the latest that they achieved */
    double *matrix;
    Matrix responses; /* A⁻¹ C */
    bool responses_known;
    double *residual, *step, *trial, *work;
} Newton;

/* `unknowns` and `currents` hold the guess, and then the solution. */
Status newton_solve(Newton *newton, const Problem *problem, double *unknowns, double *currents, Error *error);

/* Sets `newton->inductances` to the static ones at a solution. */
Status newton_find_inductances(Newton *newton, const double *unknowns, Tangent kind, Error *error);

void newton_free(Newton *newton);

#endif
