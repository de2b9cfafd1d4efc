#include "motion/body.h"

#include <math.h>

static double table_force(const Body *body, int segment, double position)
{
    const double *x = body->spring_positions + segment;
    const double *force = body->spring_forces + segment;
    return force[0] + (force[1] - force[0]) * (position - x[0]) / (x[1] - x[0]);
}

/* The spring's force against the travel, and its energy up to a constant. */
static double spring_force(const Body *body, double position, double *energy)
{
    double force = body->preload + body->stiffness * position;
    *energy = (body->preload + body->stiffness * position / 2) * position;
    for (int i = 0; i + 1 < body->spring_count; i++) {
        bool holds = position <= body->spring_positions[i + 1] || i + 2 == body->spring_count;
        double end = holds ? position : body->spring_positions[i + 1];
        *energy +=
            (body->spring_forces[i] + table_force(body, i, end)) / 2 * (end - body->spring_positions[i]);
        if (holds) {
            return force + table_force(body, i, position);
        }
    }
    return force;
}

static double weight_force(const Body *body, double position, double *energy)
{
    if (!body->pivots) {
        *energy = -body->weight * position;
        return body->weight;
    }
    *energy = body->turned_weight * cos(position) - body->weight * sin(position);
    return body->weight * cos(position) + body->turned_weight * sin(position);
}

static double friction_force(const Body *body, Going going, double velocity)
{
    return body->coulomb * going + (body->viscous + body->quadratic * fabs(velocity)) * velocity;
}

static Status load_force(const Body *body, const Moment *now, double *force, Error *error)
{
    return function_evaluate(&body->load, (double[]){now->time, now->position, now->velocity}, 3, force,
                             error);
}

/* All but friction. */
static Status driving_force(const Body *body, const Moment *now, double *force, Error *error)
{
    double energy;
    TRY(load_force(body, now, force, error));
    *force += now->magnetic_force + weight_force(body, now->position, &energy);
    *force -= spring_force(body, now->position, &energy);
    return STATUS_OK;
}

typedef struct {
    const Body *body;
    Going going;
    double rate, past_position, past_velocity;
} Step;

/* Sets `now` to a trial velocity, and gives m dv/dt less the forces. */
static Status imbalance(const Step *step, double velocity, Moment *now, double *excess, Error *error)
{
    now->velocity = velocity;
    now->position = step->past_position + velocity / step->rate;
    double force;
    TRY(driving_force(step->body, now, &force, error));
    *excess = step->body->mass * step->rate * (velocity - step->past_velocity) - force +
              friction_force(step->body, step->going, velocity);
    return STATUS_OK;
}

/* By bracketing and bisection, which also settles on a load that jumps. */
static Status solve_velocity(const Step *step, Moment *now, Error *error)
{
    double near = step->past_velocity;
    double first;
    TRY(imbalance(step, near, now, &first, error));
    double stride = -first / (step->body->mass * step->rate);
    double far = near;
    double excess = first;
    for (int i = 0; excess * first > 0; i++, stride *= 2) {
        if (i > 60) {
            return FAIL_TO_CONVERGE(error, "motion \"%s\" runs away", step->body->name);
        }
        near = far;
        far += stride;
        TRY(imbalance(step, far, now, &excess, error));
    }
    for (int i = 0; i < 50 && excess != 0; i++) {
        double middle = (near + far) / 2;
        TRY(imbalance(step, middle, now, &excess, error));
        *(excess * first > 0 ? &near : &far) = middle;
    }
    return STATUS_OK;
}

Status body_step(const Body *body, Going going, double rate, double past_position, double past_velocity,
                 Moment *now, Error *error)
{
    if (going != HELD && !body->imposed) {
        return solve_velocity(&(Step){body, going, rate, past_position, past_velocity}, now, error);
    }
    now->velocity = 0;
    if (going != HELD) {
        TRY(function_evaluate(&body->speed, &now->time, 1, &now->velocity, error));
    }
    now->position = past_position + now->velocity / rate;
    return STATUS_OK;
}

/* How far a body at rest is from starting forwards, and backwards. */
static Status margins(const Body *body, const Moment *now, double *forward, double *back, Error *error)
{
    double urge;
    if (body->imposed) {
        TRY(function_evaluate(&body->speed, &now->time, 1, &urge, error));
    } else {
        TRY(driving_force(body, now, &urge, error));
    }
    *forward = now->position >= body->stops.high ? INFINITY : body->coulomb - urge;
    *back = now->position <= body->stops.low ? INFINITY : body->coulomb + urge;
    return STATUS_OK;
}

Status body_choose_going(const Body *body, const Moment *now, Going *going, Error *error)
{
    bool between_stops = now->position > body->stops.low && now->position < body->stops.high;
    if (now->velocity != 0 || (between_stops && body->coulomb == 0)) {
        *going = now->velocity < 0 ? GOING_BACK : GOING_FORWARD;
        return STATUS_OK;
    }
    double forward;
    double back;
    TRY(margins(body, now, &forward, &back, error));
    *going = forward < 0 ? GOING_FORWARD : back < 0 ? GOING_BACK : HELD;
    return STATUS_OK;
}

Status body_guards(const Body *body, Going going, const Moment *now, double *guards, Error *error)
{
    for (int i = 0; i < GUARD_COUNT; i++) {
        guards[i] = INFINITY;
    }
    if (going == HELD) {
        double forward;
        double back;
        TRY(margins(body, now, &forward, &back, error));
        guards[GUARD_RELEASE] = lesser(forward, back);
        return STATUS_OK;
    }
    guards[GUARD_LOW_STOP] = now->position - body->stops.low;
    guards[GUARD_HIGH_STOP] = body->stops.high - now->position;
    if (body->coulomb > 0) {
        guards[GUARD_STANDSTILL] = going * now->velocity;
    }
    return STATUS_OK;
}

Status body_rebound(const Body *body, const Moment *now, double briefest, double *velocity, Error *error)
{
    *velocity = 0;
    if (body->imposed || body->restitution == 0) {
        return STATUS_OK;
    }
    Moment after = *now;
    after.velocity *= -body->restitution;
    double force;
    TRY(driving_force(body, &after, &force, error));
    bool returns = force * after.velocity < 0;
    if (!returns || 2 * body->mass * fabs(after.velocity / force) > briefest) {
        *velocity = after.velocity;
    }
    return STATUS_OK;
}

Status body_balance(const Body *body, Going going, const Moment *now, BodyBalance *balance, Error *error)
{
    if (body->imposed) {
        *balance = (BodyBalance){.load = now->magnetic_force * now->velocity};
        return STATUS_OK;
    }
    double load;
    TRY(load_force(body, now, &load, error));
    *balance = (BodyBalance){
        .kinetic = body->mass * square(now->velocity) / 2,
        .friction = friction_force(body, going, now->velocity) * now->velocity,
        .load = -load * now->velocity,
    };
    spring_force(body, now->position, &balance->spring);
    weight_force(body, now->position, &balance->gravity);
    return STATUS_OK;
}
