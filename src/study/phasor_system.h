/* The full complex system of a harmonic study. A phasor vector is its real part followed by its
 * imaginary part. */
#ifndef ARMATURE_STUDY_PHASOR_SYSTEM_H
#define ARMATURE_STUDY_PHASOR_SYSTEM_H

#include "linear/mumps.h"
#include "study/harmonic.h"

/* A real matrix that enters the system times a complex factor. */
typedef struct {
    double *values;
    int rows; /* it has no entries beyond these */
} Term;

/* The terms are the tangent, M, the identity on the conductors' voltages (which have no equation at
 * 0 Hz), and each lossy part's stiffness. */
enum { TERM_TANGENT, TERM_MASS, TERM_VOLTAGES, TERM_LOSSY };

typedef struct {
    Field *field;
    const HarmonicPlan *plan;
    Statistics *statistics;
    int term_count;
    Term *terms;
    Mumps *mumps;
    double complex *matrix;
    double complex *responses;   /* A⁻¹ C */
    double complex *inductances; /* Cᵀ A⁻¹ C */
} PhasorSystem;

/* The tangent starts as that at the plan's bias, or at zero. */
void phasor_system_create(Field *field, const HarmonicPlan *plan, Statistics *statistics,
                          PhasorSystem *system);
void phasor_system_free(PhasorSystem *system);

double complex phasor_term_factor(const PhasorSystem *system, int term, int frequency);

/* y += factor × term × x, for phasor vectors. */
void phasor_add_term(const PhasorSystem *system, int term, double complex factor, const double *x, double *y);

Status phasor_factorise(PhasorSystem *system, int frequency, Error *error);

/* Solves A step = C i - imbalance together with the circuit, whose coils link `unknowns` + step.
 * Those two may be NULL for zero. */
Status phasor_solve(const PhasorSystem *system, int frequency, const double *unknowns,
                    const double *imbalance, double *step, PhasorBranch *branches, Error *error);

/* The current of each coil. */
void phasor_coil_currents(const Circuit *circuit, const PhasorBranch *branches, double complex *currents);

/* Iterates with the iron's reluctivity set by the amplitude of B. `unknowns` holds the guess. */
Status phasor_solve_saturating(PhasorSystem *system, int frequency, double *unknowns, PhasorBranch *branches,
                               Error *error);

#endif
