/* A smooth function of a few variables through its values and gradients on a grid: a product of
 * cubic Hermite polynomials in each cell. */
#ifndef ARMATURE_ANALYTIC_HERMITE_H
#define ARMATURE_ANALYTIC_HERMITE_H

enum { MOST_AXES = 5 };

/* Borrows its points, of which there are two or more, rising. */
typedef struct {
    int count;
    const double *points;
} Axis;

typedef struct {
    int axis_count;
    Axis axes[MOST_AXES];
    double *derivatives; /* at each node, for each subset of the axes */
} Hermite;

/* `samples` has for each node its value and then its gradient; the last axis varies fastest. Mixed
 * derivatives are differences along the later axis. The caller frees `derivatives`. */
Hermite hermite_create(int axis_count, const Axis *axes, const double *samples);

/* Beyond the grid, that at the nearest point of it. `orders` has 0, 1 or 2 for each axis. */
double hermite_derivative(const Hermite *hermite, const double *point, const int *orders);

#endif
