/* Special functions that GSL lacks. */
#ifndef ARMATURE_BASE_SPECIAL_H
#define ARMATURE_BASE_SPECIAL_H

#include <complex.h>

/* Modified Bessel functions of order 0 or 1, scaled so that they stay finite: exp(-z) I(z) and
 * exp(z) K(z). For |arg z| <= pi / 4, where they are good to about 1e-11; K needs z other than 0. */
double complex bessel_i_scaled(int order, double complex z);
double complex bessel_k_scaled(int order, double complex z);

/* exp(x²) erfc(x), for x >= 0. */
double erfc_scaled(double x);

#endif
