/* The energy of an unmeshed gap, in terms of the traces on its faces; see analytic/gap.h. */
#ifndef ARMATURE_FEM_GAP_ELEMENT_H
#define ARMATURE_FEM_GAP_ELEMENT_H

#include "analytic/gap.h"
#include "fem/bond.h"

/* Adds the terms of one kernel, times `coefficient`. For a face's own, both traces are that face's. */
void gap_element_add(Bond *bond, const GapKernels *kernels, Kernel kind, double coefficient,
                     const Trace *first, const Trace *second);

#endif
