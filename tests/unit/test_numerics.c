#include "unit.h"

#include "fem/reference.h"
#include "linear/factor.h"
#include "linear/mumps.h"
#include "material/bh_curve.h"

static void quadrature_and_bases_are_exact(void **state)
{
    (void)state;
    for (int order = 1; order <= MOST_ORDER; order++) {
        const Reference *reference = reference_of_order(order);
        double integral = 0;
        for (int q = 0; q < reference->point_count; q++) {
            integral += reference->weights[q] * pow(reference->points[q].x, order) *
                        pow(reference->points[q].y, order + 1);
        }
        assert_near(integral * tgamma(2 * order + 4), tgamma(order + 1) * tgamma(order + 2),
                    1e-12 * tgamma(order + 1) * tgamma(order + 2));

        double nodal[MOST_NODES];
        double values[MOST_NODES];
        double along_x[MOST_NODES];
        double along_y[MOST_NODES];
        for (int i = 0; i < reference->node_count; i++) {
            nodal[i] = pow(reference->nodes[i].x + 2 * reference->nodes[i].y, order);
        }
        reference_evaluate(reference, (Vec2){0.3, 0.4}, values, along_x, along_y);
        assert_near(vector_dot(reference->node_count, nodal, values), pow(1.1, order), 1e-10);
        assert_near(vector_dot(reference->node_count, nodal, along_y), 2 * order * pow(1.1, order - 1), 1e-9);
    }
}

enum { ELEMENTS = 30, SIZE = 5 * ELEMENTS + 2 };

/* A chain of elements, each with two unknowns at either end and three inside. */
static Pattern chain(Interiors *interiors)
{
    Cliques cliques = {0};
    for (int e = 0; e < ELEMENTS; e++) {
        int first = 5 * e;
        cliques_add(&cliques,
                    (int[]){first + 6, first, first + 1, first + 2, first + 3, first + 4, first + 5}, 7);
        PUSH(interiors->starts, first + 2);
    }
    Pattern pattern = pattern_create(SIZE, &cliques);
    cliques_free(&cliques);
    return pattern;
}

static void fill(const Pattern *pattern, double *values)
{
    for (int k = 0; k < pattern_entries(pattern); k++) {
        values[k] = draw();
    }
    for (int i = 0; i < SIZE; i++) {
        values[pattern_find(pattern, i, i)] += 13;
    }
}

static void condensed_factors_solve_and_refuse_an_indefinite_matrix(void **state)
{
    (void)state;
    Interiors interiors = {.size = 3};
    Pattern pattern = chain(&interiors);
    double values[7 * SIZE] = {0};
    double solution[SIZE];
    double load[SIZE] = {0};
    fill(&pattern, values);
    for (int i = 0; i < SIZE; i++) {
        solution[i] = draw();
    }
    sparse_multiply_add(&pattern, values, SIZE, 1, solution, load);
    Factor *factor;
    Error error;
    factor = factor_create(&pattern, &interiors, NULL);
    assert_int_equal(factor_compute(factor, values, &error), STATUS_OK);
    assert_int_equal(factor_solve(factor, 1, load, &error), STATUS_OK);
    for (int i = 0; i < SIZE; i++) {
        assert_near(load[i], solution[i], 1e-13);
    }
    values[0] = -1;
    assert_int_equal(factor_compute(factor, values, &error), STATUS_FAILED);
    factor_free(factor);
    pattern_free(&pattern);
    free(interiors.starts.items);
}

static void complex_matrices_are_symmetric_not_hermitian(void **state)
{
    (void)state;
    Pattern pattern = {2, (int[]){0, 2, 3}, (int[]){0, 1, 1}, false};
    double values[] = {2, 0, 0, 1, 3, 0}; /* [2 j; j 3] */
    double load[] = {2, 1, 3, 1};         /* of (1, 1) */
    Mumps *mumps;
    Error error;
    mumps = mumps_create(&pattern, SCALAR_COMPLEX, NULL);
    assert_int_equal(mumps_factorise(mumps, values, &error), STATUS_OK);
    assert_int_equal(mumps_solve(mumps, 1, load, &error), STATUS_OK);
    for (int i = 0; i < 4; i++) {
        assert_near(load[i], i % 2 == 0, 1e-14);
    }
    mumps_free(mumps);
}

static void a_curves_energy_and_slope_agree_with_it(void **state)
{
    (void)state;
    BhCurve *curve =
        bh_curve_create((BhPoint[]){{0, 0}, {0.4, 90}, {1.3, 400}, {1.6, 4000}, {1.9, 40000}}, 5);
    for (int i = 1; i < 300; i++) {
        double b = 0.01013 * i;
        Reluctivity nu = bh_curve_reluctivity(curve, b);
        double h_above = (b + 1e-7) * bh_curve_reluctivity(curve, b + 1e-7).secant;
        assert_near((bh_curve_energy(curve, b + 1e-7) - bh_curve_energy(curve, b)) / 1e-7, nu.secant * b,
                    1e-4 * nu.secant * b);
        assert_near((h_above - nu.secant * b) / 1e-7, nu.differential, 1e-4 * nu.differential);
        assert_true(nu.differential > 0);
    }
    bh_curve_free(curve);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quadrature_and_bases_are_exact),
        cmocka_unit_test(condensed_factors_solve_and_refuse_an_indefinite_matrix),
        cmocka_unit_test(complex_matrices_are_symmetric_not_hermitian),
        cmocka_unit_test(a_curves_energy_and_slope_agree_with_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
