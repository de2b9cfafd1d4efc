#include "linear/dense.h"

#include "base/memory.h"
#include "base/numbers.h"

#include <cblas.h>
#include <math.h>

void dgetrf_(const int *rows, const int *columns, double *a, const int *stride, int *pivots, int *info);
void dgetrs_(const char *transpose, const int *size, const int *count, const double *a, const int *stride,
             const int *pivots, double *b, const int *b_stride, int *info, size_t transpose_length);
void dpotrf_(const char *triangle, const int *size, double *a, const int *stride, int *info,
             size_t triangle_length);

void zgetrf_(const int *rows, const int *columns, double complex *a, const int *stride, int *pivots,
             int *info);
void zgetrs_(const char *transpose, const int *size, const int *count, const double complex *a,
             const int *stride, const int *pivots, double complex *b, const int *b_stride, int *info,
             size_t transpose_length);
void dgelsy_(const int *rows, const int *columns, const int *count, double *a, const int *stride, double *b,
             const int *b_stride, int *pivots, const double *condition, int *rank, double *work,
             const int *work_size, int *info);
void dggev_(const char *left, const char *right, const int *size, double *a, const int *a_stride, double *b,
            const int *b_stride, double *real, double *imaginary, double *divisors, double *left_vectors,
            const int *left_stride, double *right_vectors, const int *right_stride, double *work,
            const int *work_size, int *info, size_t left_length, size_t right_length);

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

Matrix matrix_inner(const Matrix *a, const Matrix *b)
{
    Matrix product = matrix_zeroed(a->columns, b->columns);
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, a->columns, b->columns, a->rows, 1, a->values,
                a->columns, b->values, b->columns, 0, product.values, b->columns);
    return product;
}

bool dense_cholesky(const Matrix *a)
{
    int info = 0;
    dpotrf_("U", &a->rows, a->values, &a->columns, &info, 1); /* LAPACK reads by columns */
    return info == 0;
}

void dense_cholesky_solve(const Matrix *factor, int count, double *b)
{
    for (double *x = b; x < b + (long)count * factor->rows; x += factor->rows) {
        cblas_dtrsv(CblasRowMajor, CblasLower, CblasNoTrans, CblasNonUnit, factor->rows, factor->values,
                    factor->columns, x, 1);
        cblas_dtrsv(CblasRowMajor, CblasLower, CblasTrans, CblasNonUnit, factor->rows, factor->values,
                    factor->columns, x, 1);
    }
}

bool dense_solve(int size, double *a, int count, double *b)
{
    if (size == 0) {
        return true;
    }
    int *pivots = NEW(int, size);
    int info = 0;
    dgetrf_(&size, &size, a, &size, pivots, &info);
    if (info == 0) { /* LAPACK reads by columns, so it has factorised the transpose */
        dgetrs_("T", &size, &count, a, &size, pivots, b, &size, &info, 1);
    }
    free(pivots);
    return info == 0;
}

bool dense_solve_complex(int size, double complex *a, int count, double complex *b)
{
    if (size == 0) {
        return true;
    }
    for (int i = 0; i < size; i++) { /* equations in volts and in amperes can differ by many decades */
        double complex *row = a + (long)i * size;
        double largest = cabs(row[cblas_izamax(size, row, 1)]);
        if (largest > 0) {
            cblas_zdscal(size, 1 / largest, row, 1);
            cblas_zdscal(count, 1 / largest, b + i, size);
        }
    }
    int *pivots = NEW(int, size);
    int info = 0;
    zgetrf_(&size, &size, a, &size, pivots, &info);
    if (info == 0) {
        zgetrs_("T", &size, &count, a, &size, pivots, b, &size, &info, 1);
    }
    free(pivots);
    return info == 0;
}

bool dense_least_squares(const Matrix *a, double *b)
{
    const double condition = 1e-13;
    const int one = 1;
    int work_size = 64 * (a->columns + 1);
    double *by_columns = NEW(double, (long)a->rows * a->columns);
    double *scales = NEW(double, a->columns);
    double *work = NEW(double, work_size);
    int *pivots = NEW(int, a->columns);
    for (int j = 0; j < a->columns; j++) {
        double norm = cblas_dnrm2(a->rows, a->values + j, a->columns);
        scales[j] = norm > 0 ? 1 / norm : 0;
        cblas_daxpy(a->rows, scales[j], a->values + j, a->columns, by_columns + (long)j * a->rows, 1);
    }
    int rank = 0;
    int info = 0;
    dgelsy_(&a->rows, &a->columns, &one, by_columns, &a->rows, b, &a->rows, pivots, &condition, &rank, work,
            &work_size, &info);
    for (int j = 0; j < a->columns; j++) {
        b[j] *= scales[j];
    }
    free(by_columns);
    free(scales);
    free(work);
    free(pivots);
    return info == 0 && isfinite(vector_dot(a->columns, b, b));
}

int dense_eigenvalues(const Matrix *a, const Matrix *b, double complex *values)
{
    const int one = 1;
    int size = a->rows;
    int work_size = 16 * size;
    if (!isfinite(vector_dot(size * size, a->values, a->values))) {
        return -1;
    }
    double *parts = NEW(double, 3L * size);
    double *divisors = parts + 2L * size;
    double *work = NEW(double, work_size);
    int info = 0;
    dggev_("N", "N", &size, a->values, &size, b->values, &size, parts, parts + size, divisors, NULL, &one,
           NULL, &one, work, &work_size, &info, 1, 1);
    int count = 0;
    for (int i = 0; i < size && info == 0; i += parts[size + i] != 0 ? 2 : 1) {
        if (divisors[i] != 0) {
            double complex value = parts[i] / divisors[i] + I * fabs(parts[size + i] / divisors[i]);
            values[count++] = value;
            if (parts[size + i] != 0) {
                values[count++] = conj(value);
            }
        }
    }
    free(parts);
    free(work);
    return info == 0 ? count : -1;
}

double vector_dot(int size, const double *a, const double *b)
{
    return cblas_ddot(size, a, 1, b, 1);
}

void vector_add(int size, double factor, const double *x, double *y)
{
    cblas_daxpy(size, factor, x, 1, y, 1);
}
