#include "linear/bordered.h"

#include "linear/dense.h"

struct Bordered {
    Mumps *mumps;
    IntList border;
    bool apart;
    int entry_count;
    const double *values;
    Matrix complement; /* the dense factor, where the border is apart */
    DoubleList joined; /* or else the values, and then the term's */
};

Bordered *bordered_create(const Pattern *pattern, const Border *border)
{
    Bordered *created = NEW(Bordered, 1);
    int count = border->unknowns.count;
    created->border = (IntList){CLONE(int, border->unknowns.items, count), count, count};
    created->apart = border->apart && count > 0 && count < pattern->size;
    created->entry_count = pattern_entries(pattern);
    created->complement = matrix_zeroed(created->apart ? count : 0, count);
    created->mumps = mumps_create(pattern, SCALAR_REAL, created->apart ? &created->border : NULL);
    return created;
}

Status bordered_set_matrix(Bordered *bordered, const double *values, Error *error)
{
    bordered->values = values;
    bool waits_for_term = bordered->border.count > 0 && !bordered->apart;
    return waits_for_term ? STATUS_OK : mumps_factorise(bordered->mumps, values, error);
}

static Status factorise_complement(const Bordered *bordered, const Sparse *term, Error *error)
{
    const Matrix *complement = &bordered->complement;
    for (int row = 0; row < complement->rows; row++) {
        COPY(matrix_row(complement, row), mumps_schur(bordered->mumps) + (long)row * complement->rows,
             row + 1);
    }
    for (int row = 0; row < complement->rows; row++) {
        for (int k = term->pattern.row_start[row]; k < term->pattern.row_start[row + 1]; k++) {
            if (term->pattern.columns[k] < complement->rows) {
                matrix_row(complement, term->pattern.columns[k])[row] += term->values[k];
            }
        }
    }
    return dense_cholesky(complement)
               ? STATUS_OK
               : FAIL(error, "the problem has no unique solution: its matrix is singular");
}

static Status factorise_whole(Bordered *bordered, const Sparse *term, Error *error)
{
    const IntList *border = &bordered->border;
    IntList pairs = {0};
    bordered->joined.count = 0;
    for (int k = 0; k < bordered->entry_count; k++) {
        PUSH(bordered->joined, bordered->values[k]);
    }
    for (int row = 0; row < border->count; row++) {
        for (int k = term->pattern.row_start[row]; k < term->pattern.row_start[row + 1]; k++) {
            if (term->pattern.columns[k] < border->count) {
                PUSH(pairs, border->items[row]);
                PUSH(pairs, border->items[term->pattern.columns[k]]);
                PUSH(bordered->joined, term->values[k]);
            }
        }
    }
    mumps_set_extra_entries(bordered->mumps, &pairs);
    free(pairs.items);
    return mumps_factorise(bordered->mumps, bordered->joined.items, error);
}

Status bordered_set_term(Bordered *bordered, const Sparse *term, Error *error)
{
    return bordered->apart ? factorise_complement(bordered, term, error)
                           : factorise_whole(bordered, term, error);
}

Status bordered_solve(Bordered *bordered, int count, double *vectors, Error *error)
{
    if (!bordered->apart) {
        return mumps_solve(bordered->mumps, count, vectors, error);
    }
    double *border = NEW(double, (long)count * bordered->border.count);
    Status status = mumps_reduce(bordered->mumps, count, vectors, border, error);
    if (status == STATUS_OK) {
        dense_cholesky_solve(&bordered->complement, count, border);
        status = mumps_expand(bordered->mumps, count, vectors, border, error);
    }
    free(border);
    return status;
}

FactorWork bordered_work(const Bordered *bordered)
{
    return mumps_work(bordered->mumps);
}

void bordered_free(Bordered *bordered)
{
    if (!bordered) {
        return;
    }
    mumps_free(bordered->mumps);
    free(bordered->border.items);
    free(bordered->complement.values);
    free(bordered->joined.items);
    free(bordered);
}
