#include "analytic/gap.h"

#include "base/memory.h"
#include "base/numbers.h"

#include <gsl/gsl_sf_bessel.h>
#include <math.h>
#include <stdbool.h>

/* In widths of the gap. What one point does to another falls as exp(-pi distance / width). */
static const double KERNEL_REACH = 5;
static const double WINDOW_WIDTHS = 8;

/* The solutions that grow and decay with y, and their slopes, less their factors exp(±k y). */
typedef struct {
    double growing, decaying, growing_slope, decaying_slope;
} Solutions;

static Solutions solutions_at(int power, double k, double y)
{
    if (power == 0) {
        return (Solutions){1, 1, k, -k};
    }
    double i0 = gsl_sf_bessel_I0_scaled(k * y);
    double i1 = gsl_sf_bessel_I1_scaled(k * y);
    double k0 = gsl_sf_bessel_K0_scaled(k * y);
    double k1 = gsl_sf_bessel_K1_scaled(k * y);
    return power < 0 ? (Solutions){y * i1, y * k1, k * y * i0, -k * y * k0}
                     : (Solutions){i0, k0, k * i1, -k * k1};
}

/* The integral of dy / y^power from the low face. */
static double resistance(const Gap *gap, double y)
{
    if (gap->power == 0) {
        return y - gap->low;
    }
    return gap->power < 0 ? (y - gap->low) * (y + gap->low) / 2 : log(y / gap->low);
}

static GapMode uniform_mode(const Gap *gap, double y)
{
    double whole = resistance(gap, gap->high);
    double share = resistance(gap, y) / whole;
    double slope = pow(y, -gap->power) / whole;
    return (GapMode){{1 - share, share}, {-slope, slope}};
}

GapMode gap_mode(const Gap *gap, double k, double y)
{
    if (k == 0) {
        return uniform_mode(gap, y);
    }
    Solutions low = solutions_at(gap->power, k, gap->low);
    Solutions high = solutions_at(gap->power, k, gap->high);
    Solutions here = solutions_at(gap->power, k, y);
    double from_low = exp(-k * (y - gap->low));
    double from_high = exp(-k * (gap->high - y));
    double divisor = high.growing * low.decaying - high.decaying * low.growing * square(from_low * from_high);
    double off_high = high.decaying * square(from_high);
    double off_low = low.growing * square(from_low);
    return (GapMode){
        {from_low * (here.decaying * high.growing - here.growing * off_high) / divisor,
         from_high * (here.growing * low.decaying - here.decaying * off_low) / divisor},
        {from_low * (here.decaying_slope * high.growing - here.growing_slope * off_high) / divisor,
         from_high * (here.growing_slope * low.decaying - here.decaying_slope * off_low) / divisor},
    };
}

/* A kernel as the cosine series of the Dirichlet-to-Neumann map. On its own face that map grows as
 * `steepness` × k, whose sum is known, so the terms hold only the rest. */
typedef struct {
    bool across;
    double period, steepness;
    int count;
    double *terms;
} KernelSeries;

static KernelSeries kernel_series(const Gap *gap, Kernel kind, const GapKernels *kernels)
{
    double y = kind == KERNEL_HIGH ? gap->high : gap->low;
    KernelSeries series = {kind == KERNEL_ACROSS, 2 * kernels->reach, pow(y, gap->power), kernels->harmonics,
                           NEW(double, kernels->harmonics)};
    for (int n = 0; n < series.count; n++) {
        double k = 2 * PI * n / series.period;
        GapMode mode = gap_mode(gap, k, y);
        double own = kind == KERNEL_HIGH ? mode.slope[1] : -mode.slope[0];
        series.terms[n] = series.steepness * (series.across ? mode.slope[1] : k - own);
    }
    /* A constant acts only at no distance. What is left fades out, so that the sum does not ring. */
    for (int n = 0; n < series.count && !series.across; n++) {
        double fade = exp(-36 * pow((double)n / series.count, 8));
        series.terms[n] = fade * (series.terms[n] - series.terms[series.count - 1]);
    }
    return series;
}

/* A face's own kernel is singular, and so comes multiplied by the distance squared. */
static double sum_series(double distance, void *context)
{
    const KernelSeries *series = context;
    double angle = 2 * PI * distance / series->period;
    double sum = series->terms[0];
    for (int n = 1; n < series->count; n++) {
        sum += 2 * series->terms[n] * cos(n * angle);
    }
    sum /= series->period;
    if (series->across) {
        return sum;
    }
    return square(distance) * (sum + series->steepness * PI / square(series->period * sin(angle / 2)));
}

GapKernels gap_kernels_create(const Gap *gap)
{
    enum { FIT_ORDER = 40, LEAST_HARMONICS = 100, MOST_HARMONICS = 5000 };
    double width = gap->high - gap->low;
    double finest = gap->power == 0 ? width : lesser(width, gap->low); /* of the lengths in the kernels */
    GapKernels kernels = {
        width, KERNEL_REACH * width, (int)lesser(LEAST_HARMONICS * (width / finest), MOST_HARMONICS), {0}};
    for (Kernel kind = 0; kind < KERNEL_COUNT; kind++) {
        KernelSeries series = kernel_series(gap, kind, &kernels);
        kernels.fits[kind] = gsl_cheb_alloc(FIT_ORDER);
        gsl_cheb_init(kernels.fits[kind], &(gsl_function){sum_series, &series}, 0, kernels.reach);
        free(series.terms);
    }
    return kernels;
}

void gap_kernels_free(GapKernels *kernels)
{
    for (Kernel kind = 0; kind < KERNEL_COUNT && kernels->fits[kind]; kind++) {
        gsl_cheb_free(kernels->fits[kind]);
    }
    *kernels = (GapKernels){0};
}

double gap_kernel(const GapKernels *kernels, Kernel kind, double distance)
{
    double fit = greater(gsl_cheb_eval(kernels->fits[kind], distance), 0);
    return kind == KERNEL_ACROSS ? fit : fit / square(distance);
}

double gap_window(const Gap *gap)
{
    return WINDOW_WIDTHS * (gap->high - gap->low);
}

void gap_expand(const double *samples, int face, GapSeries *series)
{
    double sines[2 * WINDOW_TERMS];
    for (int i = 0; i < 2 * WINDOW_TERMS; i++) {
        sines[i] = sin(PI * i / WINDOW_TERMS);
    }
    series->mean[face] = (samples[0] + samples[WINDOW_TERMS]) / 2;
    series->rise[face] = samples[WINDOW_TERMS] - samples[0];
    ZERO(series->sines[face], WINDOW_TERMS);
    for (int i = 1; i < WINDOW_TERMS; i++) {
        double rest = samples[i] - samples[0] - series->rise[face] * i / WINDOW_TERMS;
        for (int n = 1; n < WINDOW_TERMS; n++) {
            series->sines[face][n] += 2 * rest / WINDOW_TERMS * sines[n * i % (2 * WINDOW_TERMS)];
        }
    }
}

void gap_profile(const Gap *gap, double y, GapProfile *profile)
{
    profile->window = gap_window(gap);
    for (int n = 0; n < WINDOW_TERMS; n++) {
        profile->modes[n] = gap_mode(gap, n * PI / profile->window, y);
    }
}

GapValue gap_evaluate(const GapSeries *series, const GapProfile *profile)
{
    static const double quarter_turns[5] = {0, 1, 0, -1, 0}; /* their sines */
    GapValue sum = {0};
    for (int face = 0; face < 2; face++) {
        sum.value += series->mean[face] * profile->modes[0].value[face];
        sum.across += series->mean[face] * profile->modes[0].slope[face];
        sum.along += series->rise[face] / profile->window * profile->modes[0].value[face];
        for (int n = 1; n < WINDOW_TERMS; n++) {
            const GapMode *mode = &profile->modes[n];
            double term = series->sines[face][n];
            sum.value += term * quarter_turns[n % 4] * mode->value[face];
            sum.across += term * quarter_turns[n % 4] * mode->slope[face];
            sum.along += term * quarter_turns[n % 4 + 1] * n * PI / profile->window * mode->value[face];
        }
    }
    return sum;
}
