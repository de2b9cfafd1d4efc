/* The field in a gap of air between two parallel faces, as a series of separated solutions of
 * div(y^power grad u) = 0. The coordinate y runs across the gap, and s along it.
 *
 *   a strip, or a ring with y = ln r and s the angle    power 0     exponentials, or powers of r
 *   a sleeve, for the flux 2 pi r A                     power -1    r I1 and r K1
 *   a sleeve, for the scalar potential                  power 1     I0 and K0 */
#ifndef ARMATURE_ANALYTIC_GAP_H
#define ARMATURE_ANALYTIC_GAP_H

#include <gsl/gsl_chebyshev.h>

typedef struct {
    double low, high; /* y on its two faces; positive in a sleeve */
    int power;
} Gap;

/* The two solutions f(y) exp(j k s) that are 1 on one face and 0 on the other, and df/dy. */
typedef struct {
    double value[2], slope[2];
} GapMode;

GapMode gap_mode(const Gap *gap, double k, double y);

/* Summed over its harmonics, the gap's energy is a sum of squares of its traces a and b:
 *
 *     2 W = integral of across(|s - t|) (a(s) - b(t))² over all s and t
 *         + integral of low(t - s) (a(s) - a(t))² + high(t - s) (b(s) - b(t))² over t > s
 *
 * The kernels are positive, and die away within a few widths of the gap. */
typedef enum { KERNEL_LOW, KERNEL_HIGH, KERNEL_ACROSS, KERNEL_COUNT } Kernel;

typedef struct {
    double width, reach;
    int harmonics;
    gsl_cheb_series *fits[KERNEL_COUNT];
} GapKernels;

GapKernels gap_kernels_create(const Gap *gap);
void gap_kernels_free(GapKernels *kernels); /* accepts zeroed kernels */

/* For a distance up to their reach, and above 0 but for KERNEL_ACROSS. */
double gap_kernel(const GapKernels *kernels, Kernel kind, double distance);

/* The field at one s depends only on the traces near it. Within a window centred there, each is a
 * straight line plus a sine series. */
enum { WINDOW_TERMS = 128 };

typedef struct {
    double mean[2], rise[2]; /* of each line */
    double sines[2][WINDOW_TERMS];
} GapSeries;

/* The modes of that series at one y. */
typedef struct {
    double window;
    GapMode modes[WINDOW_TERMS];
} GapProfile;

typedef struct {
    double value, along, across; /* u, du/ds and du/dy */
} GapValue;

double gap_window(const Gap *gap);

/* `samples` has one face's trace at WINDOW_TERMS + 1 even steps through the window. */
void gap_expand(const double *samples, int face, GapSeries *series);
void gap_profile(const Gap *gap, double y, GapProfile *profile);
GapValue gap_evaluate(const GapSeries *series, const GapProfile *profile);

#endif
