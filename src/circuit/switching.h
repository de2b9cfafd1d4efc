/* When ideal switches, diodes and thyristors change state. */
#ifndef ARMATURE_CIRCUIT_SWITCHING_H
#define ARMATURE_CIRCUIT_SWITCHING_H

#include "circuit/circuit.h"

/* Positive while the element stays as it is, and infinite if nothing but a jump of its value can
 * change it. Once negative, the element must go over to `next`. `position` is its body's. */
double switching_margin(const Element *element, double value, const Branch *branch, double position,
                        Conduction *next);

/* Fails if only the tiny resistance of ideal elements limits a current that lasts from one moment to the
 * next. */
Status switching_check_short(const Circuit *circuit, const Branch *before, const Branch *after, Error *error);

#endif
