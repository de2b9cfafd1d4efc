#include "analytic/hermite.h"

#include "base/memory.h"
#include "base/numbers.h"

static long stride_of(const Hermite *hermite, int axis)
{
    long stride = 1;
    for (int later = axis + 1; later < hermite->axis_count; later++) {
        stride *= hermite->axes[later].count;
    }
    return stride;
}

/* The slope at point i of the parabola through the three nearest. `values` is that point's. */
static double slope_along(const Axis *axis, int i, const double *values, long stride)
{
    int first = i == 0 || axis->count == 2 ? 0 : i == axis->count - 1 ? i - 2 : i - 1;
    const double *x = axis->points + first;
    const double *y = values + (first - i) * stride;
    double chord = (y[stride] - y[0]) / (x[1] - x[0]);
    if (axis->count == 2) {
        return chord;
    }
    double bend = ((y[2 * stride] - y[stride]) / (x[2] - x[1]) - chord) / (x[2] - x[0]);
    return chord + bend * (2 * axis->points[i] - x[0] - x[1]);
}

Hermite hermite_create(int axis_count, const Axis *axes, const double *samples)
{
    Hermite hermite = {.axis_count = axis_count};
    COPY(hermite.axes, axes, axis_count);
    long nodes = stride_of(&hermite, -1);
    long subsets = 1L << axis_count;
    hermite.derivatives = NEW(double, nodes *subsets);
    for (long subset = 0; subset < subsets; subset++) {
        int last = -1;
        while (subset >> (last + 1) != 0) {
            last++;
        }
        long rest = last < 0 ? 0 : subset - (1L << last);
        for (long node = 0; node < nodes; node++) {
            double *own = hermite.derivatives + node * subsets;
            if (rest == 0) {
                own[subset] = samples[node * (axis_count + 1) + last + 1];
            } else {
                long stride = stride_of(&hermite, last);
                own[subset] = slope_along(&axes[last], (int)(node / stride % axes[last].count), own + rest,
                                          stride * subsets);
            }
        }
    }
    return hermite;
}

/* Sets the weights of the value and the slope at a cell's start, then at its end. Returns the cell. */
static int weigh(const Axis *axis, double x, int order, double *weights)
{
    int cell = 0;
    while (cell + 2 < axis->count && x > axis->points[cell + 1]) {
        cell++;
    }
    double h = axis->points[cell + 1] - axis->points[cell];
    double t = clamp((x - axis->points[cell]) / h, 0, 1);
    double s = 1 - t;
    const double table[3][4] = {
        {s * s * (1 + 2 * t), h * t * s * s, t * t * (1 + 2 * s), -h * t * t * s},
        {-6 * t * s / h, s * (1 - 3 * t), 6 * t * s / h, t * (1 - 3 * s)},
        {6 * (t - s) / (h * h), (6 * t - 4) / h, 6 * (s - t) / (h * h), (6 * t - 2) / h},
    };
    COPY(weights, table[order], 4);
    return cell;
}

double hermite_derivative(const Hermite *hermite, const double *point, const int *orders)
{
    double weights[MOST_AXES][4];
    int cells[MOST_AXES];
    for (int axis = 0; axis < hermite->axis_count; axis++) {
        cells[axis] = weigh(&hermite->axes[axis], point[axis], orders[axis], weights[axis]);
    }
    double sum = 0;
    for (int term = 0; term < 1 << 2 * hermite->axis_count; term++) {
        double weight = 1;
        long node = 0;
        int subset = 0;
        for (int axis = 0; axis < hermite->axis_count; axis++) {
            int choice = term >> 2 * axis & 3;
            weight *= weights[axis][choice];
            node = node * hermite->axes[axis].count + cells[axis] + choice / 2;
            subset |= choice % 2 << axis;
        }
        sum += weight * hermite->derivatives[(node << hermite->axis_count) + subset];
    }
    return sum;
}
