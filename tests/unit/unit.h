/* cmocka, with what it needs first, and a comparison of doubles. */
#ifndef ARMATURE_UNIT_H
#define ARMATURE_UNIT_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

static inline void assert_near(double got, double wanted, double tolerance)
{
    if (!(fabs(got - wanted) <= tolerance)) {
        fail_msg("got %.15g, wanted %.15g", got, wanted);
    }
}

/* Seeded, and the same everywhere: from -1 to 1. */
static inline double draw(void)
{
    static uint64_t state = 1;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (double)(state >> 11) / 0x1p52 - 1;
}

#endif
