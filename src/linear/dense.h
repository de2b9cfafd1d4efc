/* Small dense algebra on BLAS and LAPACK. Matrices are stored by rows. */
#ifndef ARMATURE_LINEAR_DENSE_H
#define ARMATURE_LINEAR_DENSE_H

#include <complex.h>
#include <stdbool.h>

typedef struct {
    int rows, columns;
    double *values;
} Matrix;

/* The caller frees `values`. */
Matrix matrix_zeroed(int rows, int columns);

static inline double *matrix_row(const Matrix *matrix, int row)
{
    return matrix->values + (long)row * matrix->columns;
}

/* out = in × matrix, for `count` rows of `in` at once. */
void matrix_apply(const Matrix *matrix, int count, const double *in, double *out);

/* out = in × the transpose of matrix. */
void matrix_apply_transposed(const Matrix *matrix, int count, const double *in, double *out);

/* The transpose of a, times b. The caller frees `values`. */
Matrix matrix_inner(const Matrix *a, const Matrix *b);

/* Replaces the lower triangle of a positive definite matrix by its factor. False if it is not one. */
bool dense_cholesky(const Matrix *a);
void dense_cholesky_solve(const Matrix *factor, int count, double *b);

/* Solves A x = b for each of `count` vectors b, in place, and destroys A. False if A is singular. */
bool dense_solve(int size, double *a, int count, double *b);

bool dense_solve_complex(int size, double complex *a, int count, double complex *b);

/* Gives the x of least |A x - b|, and of least length if several tie, in the head of b.
 * A has no more columns than rows. */
bool dense_least_squares(const Matrix *a, double *b);

/* The finite s at which A - s B is singular; returns how many, or -1. Destroys both matrices. A
 * conjugate pair comes together, positive imaginary part first. */
int dense_eigenvalues(const Matrix *a, const Matrix *b, double complex *values);

double vector_dot(int size, const double *a, const double *b);

/* y += factor x */
void vector_add(int size, double factor, const double *x, double *y);

#endif
