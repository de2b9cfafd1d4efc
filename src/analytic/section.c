#include "analytic/section.h"

#include "base/numbers.h"
#include "base/special.h"

#include <math.h>

static double complex slab_fill(double complex x)
{
    return ctanh(x) / x;
}

static double complex rectangle_fill(double narrow, double wide, double complex q)
{
    if (creal(q) * narrow > 30) { /* a skin on each side, less what the four corners share */
        return (2 * (narrow + wide) / q - 16 / (PI * q * q)) / (narrow * wide);
    }
    double complex fill = slab_fill(q * narrow / 2);
    for (int n = 1999; n > 0; n -= 2) {
        double complex gamma = csqrt(q * q + square(n * PI / narrow));
        fill += 8 * q * q / (square(n * PI) * gamma * gamma) * slab_fill(gamma * wide / 2);
    }
    return fill;
}

/* With the scaled functions, each product that grows outwards is 1, and the other `decay`. */
static double complex ring_fill(double driven, double far, double complex q)
{
    double complex decay = cexp(-2 * q * fabs(far - driven));
    double complex rising = bessel_i_scaled(1, q * far) * (far > driven ? 1 : decay);
    double complex falling = bessel_k_scaled(1, q * far) * (far > driven ? decay : 1);
    double complex value = bessel_i_scaled(0, q * driven) * falling + bessel_k_scaled(0, q * driven) * rising;
    double complex slope = bessel_k_scaled(1, q * driven) * rising - bessel_i_scaled(1, q * driven) * falling;
    return 2 * driven * slope / (q * value * (square(far) - square(driven)));
}

static double thickness(const Section *section)
{
    if (section->kind == SECTION_RECTANGLE) {
        return lesser(section->first, section->second);
    }
    return section->kind == SECTION_RING ? fabs(section->second - section->first) : section->first;
}

double complex section_fill(const Section *section, double complex q)
{
    if (cabs(q) * thickness(section) < 1e-8) {
        return 1;
    }
    switch (section->kind) {
    case SECTION_SLAB:
        return slab_fill(q * section->first);
    case SECTION_RECTANGLE:
        return rectangle_fill(thickness(section), greater(section->first, section->second), q);
    case SECTION_DISC:
        return 2 * bessel_i_scaled(1, q * section->first) /
               (q * section->first * bessel_i_scaled(0, q * section->first));
    default:
        return ring_fill(section->first, section->second, q);
    }
}

/* With q² imaginary, the next term of the series is real and drops out. */
double section_lag(const Section *section)
{
    double small = 1e-3 / square(thickness(section));
    return cimag(1 / section_fill(section, csqrt(I * small))) / small;
}
