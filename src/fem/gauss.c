#include "fem/gauss.h"

#include "base/memory.h"

#include <gsl/gsl_integration.h>

Gauss gauss_jacobi(int count, double alpha, double beta)
{
    gsl_integration_fixed_workspace *workspace =
        gsl_integration_fixed_alloc(gsl_integration_fixed_jacobi, (size_t)count, 0, 1, alpha, beta);
    Gauss rule = {.count = count};
    COPY(rule.points, gsl_integration_fixed_nodes(workspace), count);
    COPY(rule.weights, gsl_integration_fixed_weights(workspace), count);
    gsl_integration_fixed_free(workspace);
    return rule;
}

const Gauss *gauss_legendre(int count)
{
    static Gauss rules[MOST_GAUSS_POINTS + 1];
    if (rules[count].count == 0) {
        rules[count] = gauss_jacobi(count, 0, 0);
    }
    return &rules[count];
}
