/* Gauss's quadrature rules on [0, 1]. */
#ifndef ARMATURE_FEM_GAUSS_H
#define ARMATURE_FEM_GAUSS_H

enum { MOST_GAUSS_POINTS = 12 };

typedef struct {
    int count;
    double points[MOST_GAUSS_POINTS], weights[MOST_GAUSS_POINTS];
} Gauss;

/* For the weight (1 - x)^alpha x^beta. */
Gauss gauss_jacobi(int count, double alpha, double beta);

/* Made on first use and kept for good. */
const Gauss *gauss_legendre(int count);

#endif
