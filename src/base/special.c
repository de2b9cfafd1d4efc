#include "base/special.h"

#include "base/numbers.h"

#include <math.h>

/* Below this the power series loses under three digits; above, the asymptotic one leaves out 1e-12. */
static const double SERIES_LIMIT = 20;

double complex bessel_i_scaled(int order, double complex z)
{
    double complex term = 1;
    double complex sum = 1;
    if (cabs(z) < SERIES_LIMIT) {
        for (int k = 1; k < 60; k++) {
            term *= z * z / (4.0 * k * (k + order));
            sum += term;
        }
        return cexp(-z) * sum * (order == 0 ? 1 : z / 2);
    }
    for (int k = 1; k < 25; k++) {
        term *= (square(2 * k - 1) - 4 * order) / (8 * k * z);
        sum += term;
    }
    return sum / csqrt(2 * PI * z);
}

/* The integral of exp(-z (cosh t - 1)) cosh(order t) from 0, for which the trapezoidal rule
 * converges exponentially. */
double complex bessel_k_scaled(int order, double complex z)
{
    double step = lesser(0.1, 0.3 / sqrt(cabs(z)));
    double complex sum = 0.5;
    double exponent = 0;
    for (int k = 1; exponent * creal(z) < 45 && k < 10000; k++) {
        exponent = 2 * square(sinh(k * step / 2));
        sum += cexp(-z * exponent) * cosh(order * k * step);
    }
    return step * sum;
}

double erfc_scaled(double x)
{
    if (x < 25) {
        return exp(x * x) * erfc(x);
    }
    double small = 1 / (2 * x * x);
    return (1 - small * (1 - 3 * small * (1 - 5 * small * (1 - 7 * small)))) / (x * sqrt(PI));
}
