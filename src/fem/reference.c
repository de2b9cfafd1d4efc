#include "fem/reference.h"

#include "fem/gauss.h"

/* A product rule on the square, collapsed onto the triangle; exact to degree 2 order + 1. */
static void place_points(Reference *reference)
{
    int count = reference->order + 1;
    Gauss x = gauss_jacobi(count, 1, 0);
    const Gauss *y = gauss_legendre(count);
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < count; j++) {
            reference->points[reference->point_count] = (Vec2){x.points[i], (1 - x.points[i]) * y->points[j]};
            reference->weights[reference->point_count++] = x.weights[i] * y->weights[j];
        }
    }
}

/* The Lobatto grid of Blyth and Pozrikidis (2006). */
static void place_nodes(Reference *reference)
{
    static const Vec2 corners[4] = {{0, 0}, {1, 0}, {0, 1}, {0, 0}};
    int order = reference->order;
    double lobatto[MOST_ORDER + 1] = {0};
    if (order > 1) {
        Gauss inner = gauss_jacobi(order - 1, 1, 1);
        COPY(lobatto + 1, inner.points, inner.count);
    }
    Vec2 *node = reference->nodes;
    for (int i = 0; i < 3; i++) {
        *node++ = corners[i];
    }
    for (int side = 0; side < 3; side++) {
        for (int i = 1; i < order; i++) {
            *node++ = vec2_between(corners[side], corners[side + 1], lobatto[i]);
        }
    }
    for (int i = 1; i < order; i++) {
        for (int j = 1; i + j < order; j++) {
            double k = lobatto[order - i - j];
            *node++ =
                (Vec2){(1 + 2 * lobatto[i] - lobatto[j] - k) / 3, (1 + 2 * lobatto[j] - lobatto[i] - k) / 3};
        }
    }
    reference->node_count = (int)(node - reference->nodes);
    reference->pair_count = reference->node_count * (reference->node_count + 1) / 2;
}

/* Fills three rows of `count`: each x^i y^j (1 - x - y)^k, then its two derivatives. */
static void bernstein(int order, int count, Vec2 point, double *rows)
{
    double x[MOST_ORDER + 2] = {0, 1}; /* x[i + 1] is the ith power */
    double y[MOST_ORDER + 2] = {0, 1};
    double z[MOST_ORDER + 2] = {0, 1};
    for (int i = 1; i <= order; i++) {
        x[i + 1] = x[i] * point.x;
        y[i + 1] = y[i] * point.y;
        z[i + 1] = z[i] * (1 - point.x - point.y);
    }
    for (int i = 0; i <= order; i++) {
        for (int j = 0; i + j <= order; j++, rows++) {
            int k = order - i - j;
            rows[0] = x[i + 1] * y[j + 1] * z[k + 1];
            rows[count] = y[j + 1] * (i * x[i] * z[k + 1] - k * x[i + 1] * z[k]);
            rows[2L * count] = x[i + 1] * (j * y[j] * z[k + 1] - k * y[j + 1] * z[k]);
        }
    }
}

static void invert_vandermonde(Reference *reference)
{
    int count = reference->node_count;
    Matrix vandermonde = matrix_zeroed(count + 2, count); /* the spare rows take the derivatives */
    reference->from_bernstein = matrix_zeroed(count, count);
    for (int i = 0; i < count; i++) {
        bernstein(reference->order, count, reference->nodes[i], matrix_row(&vandermonde, i));
        matrix_row(&reference->from_bernstein, i)[i] = 1;
    }
    dense_solve(count, vandermonde.values, count, reference->from_bernstein.values);
    free(vandermonde.values);
}

void reference_evaluate(const Reference *reference, Vec2 point, double *values, double *along_x,
                        double *along_y)
{
    int count = reference->node_count;
    double modes[3 * MOST_NODES];
    double nodal[3 * MOST_NODES];
    bernstein(reference->order, count, point, modes);
    matrix_apply_transposed(&reference->from_bernstein, 3, modes, nodal);
    COPY(values, nodal, count);
    COPY(along_x, nodal + count, count);
    COPY(along_y, nodal + 2L * count, count);
}

static void tabulate_point(Reference *reference, int q)
{
    int points = reference->point_count;
    double value[MOST_NODES];
    double dx[MOST_NODES];
    double dy[MOST_NODES];
    reference_evaluate(reference, reference->points[q], value, dx, dy);
    int pair = 0;
    for (int i = 0; i < reference->node_count; i++) {
        matrix_row(&reference->values, i)[q] = value[i];
        matrix_row(&reference->gradients, i)[q] = dx[i];
        matrix_row(&reference->gradients, i)[points + q] = dy[i];
        for (int j = 0; j <= i; j++, pair++) {
            matrix_row(&reference->mass, q)[pair] = value[i] * value[j];
            matrix_row(&reference->stiffness, q)[pair] = dx[i] * dx[j];
            matrix_row(&reference->stiffness, points + q)[pair] = dx[i] * dy[j] + dy[i] * dx[j];
            matrix_row(&reference->stiffness, 2 * points + q)[pair] = dy[i] * dy[j];
        }
    }
}

const Reference *reference_of_order(int order)
{
    static Reference references[MOST_ORDER + 1];
    Reference *reference = &references[order];
    if (reference->order == 0) {
        reference->order = order;
        place_nodes(reference);
        place_points(reference);
        invert_vandermonde(reference);
        reference->values = matrix_zeroed(reference->node_count, reference->point_count);
        reference->gradients = matrix_zeroed(reference->node_count, 2 * reference->point_count);
        reference->stiffness = matrix_zeroed(3 * reference->point_count, reference->pair_count);
        reference->mass = matrix_zeroed(reference->point_count, reference->pair_count);
        for (int q = 0; q < reference->point_count; q++) {
            tabulate_point(reference, q);
        }
    }
    return reference;
}
