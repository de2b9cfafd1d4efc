/* Keeps a run's energy ledger and writes its rows. */
#ifndef ARMATURE_STUDY_LEDGER_H
#define ARMATURE_STUDY_LEDGER_H

#include "study/stepper.h"

typedef struct {
    double totals[ENERGY_COUNT]; /* integrals so far, and what was stored when last recorded */
    double origins[ENERGY_COUNT];
    double eddy_pace; /* the integral of the eddy loss times the logarithm of how fast the currents change */
} Ledger;

/* Notes what NOW stores, as the zero of the ledger. */
Status ledger_open(Ledger *ledger, const Stepper *stepper, Error *error);

/* Adds the step from NOW to NEXT, with the stepper's own quadrature. */
Status ledger_integrate(Ledger *ledger, const Stepper *stepper, Error *error);

/* Books what NOW stores beyond what was last recorded as supplied: a source has jumped, and has
 * done that work in no time. */
Status ledger_book_jump(Ledger *ledger, const Stepper *stepper, Error *error);

/* As ledger_book_jump, after an Euler step in which the circuit switched. What the sources gave
 * and nothing stores is lost in the switches. Returns that in `lost`. */
Status ledger_book_switching(Ledger *ledger, const Stepper *stepper, double step, double *lost, Error *error);

/* Appends the row for NOW. */
Status ledger_record(Ledger *ledger, const Stepper *stepper, DoubleList *rows, Error *error);

#endif
