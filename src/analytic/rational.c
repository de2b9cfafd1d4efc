#include "analytic/rational.h"

#include "base/memory.h"
#include "base/numbers.h"

#include <math.h>

enum { RELOCATIONS = 20 };

typedef struct {
    int count;
    const double *omegas;
    const double complex *response;
    double floor; /* under which a response is no longer weighted by its own size */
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

/* The eigenvalues of A - B c / d, which are the zeros of c (sI - A)⁻¹ B + d. */
static bool find_zeros(const Rational *fit, const double *c, double d, double complex *zeros)
{
    Matrix a = matrix_zeroed(fit->order, fit->order);
    double b[MOST_POLES];
    rational_state_matrices(fit, &a, b);
    for (int i = 0; i < fit->order; i++) {
        vector_add(fit->order, -b[i] / d, c, matrix_row(&a, i));
    }
    bool found = dense_eigenvalues(&a, zeros);
    free(a.values);
    return found;
}

/* Fits C and D to the response or, if `relocating`, to the response times 1 + sum of c' fractions.
 * `solution` gets C, D and then c'. */
static bool fit_residues(const Samples *samples, const Rational *fit, bool relocating, double *solution)
{
    int columns = (relocating ? 2 : 1) * fit->order + 1;
    Matrix matrix = matrix_zeroed(2 * samples->count, columns);
    double *wanted = NEW(double, matrix.rows);
    for (int k = 0; k < samples->count; k++) {
        double complex row[2 * MOST_POLES + 1];
        double weight = 1 / greater(cabs(samples->response[k]), samples->floor);
        partial_fractions(fit, samples->omegas[k], row);
        row[fit->order] = 1;
        for (int j = 0; j < columns; j++) {
            double complex entry =
                weight * (j <= fit->order ? row[j] : -samples->response[k] * row[j - fit->order - 1]);
            matrix_row(&matrix, 2 * k)[j] = creal(entry);
            matrix_row(&matrix, 2 * k + 1)[j] = cimag(entry);
        }
        wanted[2L * k] = weight * creal(samples->response[k]);
        wanted[2L * k + 1] = weight * cimag(samples->response[k]);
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
    if (!fit_residues(samples, fit, false, solution)) {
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
        fit->error = greater(fit->error, cabs(value - samples->response[k]) /
                                             greater(cabs(samples->response[k]), samples->floor));
    }
    return true;
}

/* The new poles are the zeros of the multiplier, reflected into the left half plane. */
static bool relocate(const Samples *samples, Rational *fit, double slowest)
{
    double solution[2 * MOST_POLES + 1];
    double complex poles[MOST_POLES];
    if (!fit_residues(samples, fit, true, solution) ||
        !find_zeros(fit, solution + fit->order + 1, 1, poles)) {
        return false;
    }
    for (int i = 0; i < fit->order; i++) {
        fit->poles[i] = -greater(fabs(creal(poles[i])), 1e-9 * slowest) + I * cimag(poles[i]);
    }
    return true;
}

Status rational_fit(int count, const double *omegas, const double complex *response, int order, Rational *fit,
                    Error *error)
{
    Samples samples = {count, omegas, response, 0};
    Interval band = {INFINITY, 0};
    for (int k = 0; k < count; k++) {
        samples.floor = greater(samples.floor, 1e-6 * cabs(response[k]));
        band =
            (Interval){omegas[k] > 0 ? lesser(band.low, omegas[k]) : band.low, greater(band.high, omegas[k])};
    }
    if (samples.floor == 0 || band.high == 0) {
        return FAIL(error, "the response is zero, or has no frequency above zero");
    }
    Rational trial = {.order = order};
    for (int i = 0; i < order; i++) {
        trial.poles[i] = -band.low * pow(band.high / band.low, (i + 0.5) / order);
    }
    *fit = (Rational){.error = INFINITY};
    for (int i = 0; i < RELOCATIONS && settle(&samples, &trial); i++) {
        *fit = trial.error < fit->error ? trial : *fit;
        if (!relocate(&samples, &trial, band.low)) {
            break;
        }
    }
    if (!isfinite(fit->error)) {
        return FAIL(error, "no fit with %d poles was found", order);
    }
    /* A strictly proper response leaves D as round-off, and its zeros at infinity as huge ones. */
    double complex zeros[MOST_POLES];
    double least = 1e-6 * samples.floor;
    bool found = find_zeros(fit, fit->c, fabs(fit->d) > least ? fit->d : least, zeros);
    for (int i = 0; i < order && found; i++) {
        if (fabs(fit->d) > 1e3 * least || cabs(zeros[i]) < 100 * band.high) {
            fit->zeros[fit->zero_count++] = zeros[i];
        }
    }
    return STATUS_OK;
}
