/* Static fields over many positions and currents. */
#ifndef ARMATURE_STUDY_MAP_H
#define ARMATURE_STUDY_MAP_H

#include "study/newton.h"

typedef struct {
    Matrix positions; /* a row for each place, with a column for each body */
    Matrix currents;  /* a row for each set, with a column for each coil */
    NewtonSettings newton;
    Observer observer;
} MapPlan;

/* Solves every set of currents at every place, the currents varying fastest. Each row has each
 * body's force, each coil's flux linkage, each pole's flux, the energy and the coenergy. Rows from before a
 * failure are kept. */
Status map_run(Field *field, const MapPlan *plan, DoubleList *rows, Statistics *statistics, Error *error);

#endif
