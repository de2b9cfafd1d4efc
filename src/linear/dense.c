#include "linear/dense.h"

#include "base/memory.h"
#include "base/numbers.h"

#include <cblas.h>
#include <math.h>

void dgetrf_(const int *rows, const int *columns, double *a, const int *stride, int *pivots, int *info);
void dgetrs_(const char *transpose, const int *size, const int *count, const double *a, const int *stride,
             const int *pivots, double *b, const int *b_stride, int *info, size_t transpose_length);

Matrix matrix_zeroed(int rows, int columns)
{
    return (Matrix){rows, columns, NEW(double, (long)rows *columns)};
}

void matrix_apply(const Matrix *matrix, int count, const double *in, double *out)
{
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, count, matrix->columns, matrix->rows, 1, in,
                matrix->rows, matrix->values, matrix->columns, 0, out, matrix->columns);
}

void matrix_apply_transposed(const Matrix *matrix, int count, const double *in, double *out)
{
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, count, matrix->rows, matrix->columns, 1, in,
                matrix->columns, matrix->values, matrix->columns, 0, out, matrix->rows);
}

/* Equations in volts and in amperes can differ in size by many decades. */
static void equilibrate_rows(int size, double *a, int count, double *b)
{
    for (int i = 0; i < size; i++) {
        double *row = a + (long)i * size;
        double largest = fabs(row[cblas_idamax(size, row, 1)]);
        if (largest > 0) {
            cblas_dscal(size, 1 / largest, row, 1);
            cblas_dscal(count, 1 / largest, b + i, size);
        }
    }
}

bool dense_solve(int size, double *a, int count, double *b)
{
    if (size == 0) {
        return true;
    }
    equilibrate_rows(size, a, count, b);
    int *pivots = NEW(int, size);
    int info = 0;
    dgetrf_(&size, &size, a, &size, pivots, &info);
    if (info == 0) { /* LAPACK reads by columns, so it has factorised the transpose */
        dgetrs_("T", &size, &count, a, &size, pivots, b, &size, &info, 1);
    }
    free(pivots);
    return info == 0;
}

double vector_dot(int size, const double *a, const double *b)
{
    return cblas_ddot(size, a, 1, b, 1);
}

void vector_add(int size, double factor, const double *x, double *y)
{
    cblas_daxpy(size, factor, x, 1, y, 1);
}
