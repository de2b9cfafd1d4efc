/* A reluctivity that depends on |B| has no complex derivative, so Newton's method does not apply.
 * This iterates on a matrix between the secant and the tangent, with a line search while the steps
 * are large, and Anderson's acceleration on fixed factors once they are small. */
#include "study/phasor_system.h"

#include "base/numbers.h"

#include <math.h>

enum { MEMORY = 10 };
static const double SMALL_STEP = 0.01;

typedef struct {
    PhasorSystem *system;
    int frequency;
    int length; /* of a phasor vector */
    double *unknowns, *imbalance, *step, *trial, *weighted;
    double scale;

    /* Anderson's history: each step, K times it, and where it led. */
    int remembered;
    Matrix steps, weighted_steps, targets;
} Iteration;

/* R(u) and the linear terms, without the coils. */
static void find_imbalance(Iteration *iteration, const double *unknowns)
{
    const PhasorSystem *system = iteration->system;
    Field *field = system->field;
    iteration->scale = field->ops->residual(field, unknowns, unknowns + field->size, iteration->imbalance);
    field->ops->residual(field, unknowns + field->size, unknowns, iteration->imbalance + field->size);
    for (int term = TERM_MASS; term < system->term_count; term++) {
        phasor_add_term(system, term, phasor_term_factor(system, term, iteration->frequency), unknowns,
                        iteration->imbalance);
    }
}

/* Shortens a step that would run far into saturation: one along which the imbalance rises by much
 * more than the `energy` that the matrix expects. */
static double line_search(Iteration *iteration, double energy)
{
    double start = vector_dot(iteration->length, iteration->imbalance, iteration->step);
    double length = 1;
    for (int i = 0; i < 40; i++) {
        COPY(iteration->trial, iteration->unknowns, iteration->length);
        vector_add(iteration->length, length, iteration->step, iteration->trial);
        find_imbalance(iteration, iteration->trial);
        double rise = (vector_dot(iteration->length, iteration->imbalance, iteration->step) - start) / energy;
        if (rise < 2) {
            break;
        }
        length *= rise < 1e3 ? 0.75 : 0.4;
    }
    COPY(iteration->unknowns, iteration->trial, iteration->length);
    return length;
}

/* Moves to the mean of the remembered targets whose steps cancel best. */
static void accelerate(Iteration *iteration)
{
    int slot = iteration->remembered++ % MEMORY;
    int count = iteration->remembered < MEMORY ? iteration->remembered : MEMORY;
    COPY(matrix_row(&iteration->steps, slot), iteration->step, iteration->length);
    COPY(matrix_row(&iteration->weighted_steps, slot), iteration->weighted, iteration->length);
    vector_add(iteration->length, 1, iteration->step, iteration->unknowns);
    COPY(matrix_row(&iteration->targets, slot), iteration->unknowns, iteration->length);

    double products[MEMORY * MEMORY];
    double shares[MEMORY];
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < count; j++) {
            double product = vector_dot(iteration->length, matrix_row(&iteration->steps, i),
                                        matrix_row(&iteration->weighted_steps, j));
            products[i * count + j] = product * (i == j ? 1 + 1e-8 : 1);
        }
        shares[i] = 1;
    }
    double total = 0;
    bool solved = dense_solve(count, products, 1, shares);
    for (int i = 0; i < count; i++) {
        total += shares[i];
    }
    if (solved && total > 0) {
        ZERO(iteration->unknowns, iteration->length);
        for (int i = 0; i < count; i++) {
            vector_add(iteration->length, shares[i] / total, matrix_row(&iteration->targets, i),
                       iteration->unknowns);
        }
    }
    find_imbalance(iteration, iteration->unknowns);
}

static Status refresh(Iteration *iteration, Error *error)
{
    PhasorSystem *system = iteration->system;
    Field *field = system->field;
    field->ops->tangent(field, iteration->unknowns, iteration->unknowns + field->size, TANGENT_PHASOR,
                        system->terms[TERM_TANGENT].values);
    field_add_zones(field, system->terms[TERM_TANGENT].values);
    iteration->remembered = 0;
    return phasor_factorise(system, iteration->frequency, error);
}

static Status iterate(Iteration *iteration, PhasorBranch *branches, Error *error)
{
    PhasorSystem *system = iteration->system;
    const NewtonSettings *settings = &system->plan->newton;
    double size = 1;
    double least = INFINITY; /* on these factors */
    bool stale = true;
    find_imbalance(iteration, iteration->unknowns);
    for (int i = 0; i < settings->iterations; i++) {
        system->statistics->iterations++;
        if (stale) {
            TRY(refresh(iteration, error));
            least = INFINITY;
        }
        TRY(phasor_solve(system, iteration->frequency, iteration->unknowns, iteration->imbalance,
                         iteration->step, branches, error));
        ZERO(iteration->weighted, iteration->length);
        phasor_add_term(system, TERM_TANGENT, 1, iteration->step, iteration->weighted);
        double energy = fabs(vector_dot(iteration->length, iteration->step, iteration->weighted));
        size = energy == 0 ? 0 : sqrt(energy / greater(iteration->scale, energy));
        if (size < settings->tolerance) {
            vector_add(iteration->length, 1, iteration->step, iteration->unknowns);
            return STATUS_OK;
        }
        if (stale || size > least) {
            stale = line_search(iteration, energy) < 1 || size > SMALL_STEP || !stale;
        } else {
            accelerate(iteration);
            stale = iteration->remembered > 2 * MEMORY;
        }
        least = lesser(least, 1.5 * size);
    }
    return FAIL_TO_CONVERGE(
        error,
        "the saturating iron did not converge in %d iterations: the field still changes by %.2g of itself",
        settings->iterations, size);
}

Status phasor_solve_saturating(PhasorSystem *system, int frequency, double *unknowns, PhasorBranch *branches,
                               Error *error)
{
    Arena arena = {0};
    int length = 2 * system->field->size;
    Iteration iteration = {
        .system = system,
        .frequency = frequency,
        .length = length,
        .unknowns = unknowns,
        .imbalance = ARENA_NEW(&arena, double, length),
        .step = ARENA_NEW(&arena, double, length),
        .trial = ARENA_NEW(&arena, double, length),
        .weighted = ARENA_NEW(&arena, double, length),
        .steps = {MEMORY, length, ARENA_NEW(&arena, double, (long)MEMORY *length)},
        .weighted_steps = {MEMORY, length, ARENA_NEW(&arena, double, (long)MEMORY *length)},
        .targets = {MEMORY, length, ARENA_NEW(&arena, double, (long)MEMORY *length)},
    };
    Status status = iterate(&iteration, branches, error);
    arena_free(&arena);
    return status;
}
