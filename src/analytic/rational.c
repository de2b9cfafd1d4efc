#include "analytic/rational.h"

#include "base/memory.h"
#include "base/numbers.h"

#include <math.h>

enum { RELOCATIONS = 20 };

/* This many times above the band, a pole or a zero is as good as infinite. */
static const double FAR = 1e5;

typedef struct {
    int count;
    const double *omegas;
    const double complex *response;
    Interval band;
    double *weights;
} Samples;

/* The functions that C multiplies. */
static void partial_fractions(const Rational *fit, double omega, double complex *values)
{
    for (int i = 0; i < fit->order; i++) {
        double complex own = 1 / (I * omega - fit->poles[i]);
        double complex mirror = 1 / (I * omega - conj(fit->poles[i]));
        values[i] = cimag(fit->poles[i]) == 0  ? own
                    : cimag(fit->poles[i]) > 0 ? own + mirror
                                               : I * (mirror - own);
    }
}

void rational_state_matrices(const Rational *fit, const Matrix *a, double *b)
{
    for (int i = 0; i < fit->order; i++) {
        double turn = cimag(fit->poles[i]);
        matrix_row(a, i)[i] = creal(fit->poles[i]);
        b[i] = turn == 0 ? 1 : turn > 0 ? 2 : 0;
        if (turn != 0) {
            matrix_row(a, i)[turn > 0 ? i + 1 : i - 1] = turn;
        }
    }
}

/* The finite zeros of c (sI - A)⁻¹ B + d, at which [A - sI, B; c, d] is singular. Returns how many, or -1. */
static int find_zeros(const Rational *fit, const double *c, double d, double complex *zeros)
{
    int order = fit->order;
    Matrix a = matrix_zeroed(order + 1, order + 1);
    Matrix identity = matrix_zeroed(order + 1, order + 1);
    double b[MOST_POLES] = {0};
    rational_state_matrices(fit, &a, b);
    for (int i = 0; i < order; i++) {
        /* Scaling a state's input and output alike keeps small residues from drowning in large ones. */
        int first = cimag(fit->poles[i]) < 0 ? i - 1 : i;
        double scale = sqrt(fabs(c[first]) + (cimag(fit->poles[i]) != 0 ? fabs(c[first + 1]) : 0));
        matrix_row(&a, i)[order] = b[i] * scale;
        matrix_row(&a, order)[i] = scale > 0 ? c[i] / scale : 0;
        matrix_row(&identity, i)[i] = 1;
    }
    matrix_row(&a, order)[order] = d;
    double complex found[MOST_POLES + 1];
    int count = dense_eigenvalues(&a, &identity, found);
    count = count > order ? order : count;
    COPY(zeros, found, count > 0 ? count : 0);
    free(a.values);
    free(identity.values);
    return count;
}

typedef enum { FIT_RESIDUES, FIT_POLES, FIT_POLES_OF_RISING } Goal;

/* Fits C and D to the response or, to find poles, to the response times 1 + sum of c' fractions; for
 * a rising response there is a term in s as well. `solution` gets C, D and then c'. */
static bool fit_linear(const Samples *samples, const Rational *fit, Goal goal, double *solution)
{
    int order = fit->order;
    int columns = goal == FIT_RESIDUES ? order + 1 : 2 * order + 1 + (goal == FIT_POLES_OF_RISING);
    Matrix matrix = matrix_zeroed(2 * samples->count, columns);
    double *wanted = NEW(double, matrix.rows);
    for (int k = 0; k < samples->count; k++) {
        double complex row[2 * MOST_POLES + 2];
        partial_fractions(fit, samples->omegas[k], row);
        row[order] = 1;
        for (int j = 0; j < order; j++) {
            row[order + 1 + j] = -samples->response[k] * row[j];
        }
        row[2 * order + 1] = I * samples->omegas[k];
        for (int j = 0; j < columns; j++) {
            matrix_row(&matrix, 2 * k)[j] = samples->weights[k] * creal(row[j]);
            matrix_row(&matrix, 2 * k + 1)[j] = samples->weights[k] * cimag(row[j]);
        }
        wanted[2L * k] = samples->weights[k] * creal(samples->response[k]);
        wanted[2L * k + 1] = samples->weights[k] * cimag(samples->response[k]);
    }
    bool solved = dense_least_squares(&matrix, wanted);
    COPY(solution, wanted, columns);
    free(wanted);
    free(matrix.values);
    return solved;
}

static bool settle(const Samples *samples, Rational *fit)
{
    double solution[MOST_POLES + 1];
    if (!fit_linear(samples, fit, FIT_RESIDUES, solution)) {
        return false;
    }
    COPY(fit->c, solution, fit->order);
    fit->d = solution[fit->order];
    fit->error = 0;
    for (int k = 0; k < samples->count; k++) {
        double complex fractions[MOST_POLES];
        double complex value = fit->d;
        partial_fractions(fit, samples->omegas[k], fractions);
        for (int i = 0; i < fit->order; i++) {
            value += fit->c[i] * fractions[i];
        }
        fit->error = greater(fit->error, samples->weights[k] * cabs(value - samples->response[k]));
    }
    return true;
}

/* The new poles are the zeros of the multiplier, reflected into the left half plane. */
static bool relocate(const Samples *samples, Goal goal, Rational *fit)
{
    double solution[2 * MOST_POLES + 2];
    double complex poles[MOST_POLES];
    if (fit->order == 0 || !fit_linear(samples, fit, goal, solution) ||
        find_zeros(fit, solution + fit->order + 1, 1, poles) != fit->order) {
        return false;
    }
    for (int i = 0; i < fit->order; i++) {
        fit->poles[i] = -greater(fabs(creal(poles[i])), 1e-9 * samples->band.low) + I * cimag(poles[i]);
    }
    return true;
}

/* Keeps in `best` the best that it meets. A response that rises as s gets one pole far above the band. */
static void search(const Samples *samples, int order, Goal goal, Rational *best)
{
    Rational free_poles = {.order = order - (goal == FIT_POLES_OF_RISING)};
    for (int i = 0; i < free_poles.order; i++) {
        free_poles.poles[i] =
            -samples->band.low * pow(samples->band.high / samples->band.low, (i + 0.5) / free_poles.order);
    }
    for (int i = 0; i < RELOCATIONS; i++) {
        Rational trial = free_poles;
        if (trial.order < order) {
            trial.poles[trial.order++] = -FAR * samples->band.high;
        }
        if (settle(samples, &trial) && trial.error < best->error) {
            *best = trial;
        }
        if (!relocate(samples, goal, &free_poles)) {
            break;
        }
    }
}

/* Errors count against each point's own size, but for one that sits in a notch. */
static void weigh_samples(Samples *samples, double largest)
{
    for (int k = 0; k < samples->count; k++) {
        double before = cabs(samples->response[k > 0 ? k - 1 : k + 1]);
        double after = cabs(samples->response[k + 1 < samples->count ? k + 1 : k - 1]);
        double least = greater(1e-3 * lesser(before, after), 1e-14 * largest);
        samples->weights[k] = 1 / greater(cabs(samples->response[k]), least);
    }
}

Status rational_fit(int count, const double *omegas, const double complex *response, int order, Rational *fit,
                    Error *error)
{
    Samples samples = {count, omegas, response, {INFINITY, 0}, NULL};
    double largest = 0;
    for (int k = 0; k < count; k++) {
        largest = greater(largest, cabs(response[k]));
        samples.band.low = omegas[k] > 0 ? lesser(samples.band.low, omegas[k]) : samples.band.low;
        samples.band.high = greater(samples.band.high, omegas[k]);
    }
    if (largest == 0 || samples.band.high == 0) {
        return FAIL(error, "the response is zero, or has no frequency above zero");
    }
    samples.weights = NEW(double, count);
    weigh_samples(&samples, largest);
    Rational rising = {.error = INFINITY};
    *fit = rising;
    search(&samples, order, FIT_POLES, fit);
    search(&samples, order, FIT_POLES_OF_RISING, &rising);
    *fit = rising.error < fit->error / 2 ? rising : *fit;
    free(samples.weights);
    double complex zeros[MOST_POLES];
    int found = isfinite(fit->error) ? find_zeros(fit, fit->c, fit->d, zeros) : -1;
    if (found < 0) {
        return FAIL(error, "no fit of order %d was found", order);
    }
    for (int i = 0; i < found; i++) {
        if (cabs(zeros[i]) < FAR * samples.band.high) {
            fit->zeros[fit->zero_count++] = zeros[i];
        }
    }
    return STATUS_OK;
}
