/* A rigid body with one degree of freedom. For one that pivots, read angle, inertia and torque for
 * position, mass and force. */
#ifndef ARMATURE_MOTION_BODY_H
#define ARMATURE_MOTION_BODY_H

#include "base/function.h"
#include "base/numbers.h"

#include <stdbool.h>

/* Borrows its table. */
typedef struct {
    const char *name;
    bool imposed;
    Function speed; /* of time, where imposed */
    double mass;
    Interval stops; /* infinite for none */
    double restitution;
    bool pivots;
    double weight;        /* along the travel, at position 0 */
    double turned_weight; /* of a body that pivots: the same, a quarter turn on */
    double preload, stiffness;
    int spring_count; /* of the table, which adds to them and goes on straight past its ends */
    const double *spring_positions, *spring_forces;
    double coulomb, viscous, quadratic;
    Function load; /* of time, position and velocity; along the travel */
    double start_velocity;
    double typical_travel;
} Body;

/* Dry friction and stops make the equations depend on the way that the body is going. */
typedef enum { GOING_BACK = -1, HELD = 0, GOING_FORWARD = 1 } Going;

typedef struct {
    double time, position, velocity;
    double magnetic_force;
} Moment;

/* Solves dx/dt = v, m dv/dt = forces for the position and velocity of `now`, where
 * d/dt = rate (value - past). */
Status body_step(const Body *body, Going going, double rate, double past_position, double past_velocity,
                 Moment *now, Error *error);

/* The way that the body goes from this moment. */
Status body_choose_going(const Body *body, const Moment *now, Going *going, Error *error);

/* Each guard is positive while `going` holds, and crosses zero at an event. */
typedef enum { GUARD_LOW_STOP, GUARD_HIGH_STOP, GUARD_RELEASE, GUARD_STANDSTILL, GUARD_COUNT } Guard;

Status body_guards(const Body *body, Going going, const Moment *now, double *guards, Error *error);

/* The velocity after striking a stop. Bounces that would last under `briefest` are left out. */
Status body_rebound(const Body *body, const Moment *now, double briefest, double *velocity, Error *error);

typedef struct {
    double kinetic, spring, gravity; /* J */
    double friction, load;           /* W, given up to each; an imposed speed counts as a load */
} BodyBalance;

Status body_balance(const Body *body, Going going, const Moment *now, BodyBalance *balance, Error *error);

#endif
