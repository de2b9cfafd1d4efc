#include "linear/sparse.h"

void cliques_add(Cliques *cliques, const int *members, int count)
{
    for (int i = 0; i < count; i++) {
        if (members[i] >= 0) {
            PUSH(cliques->members, members[i]);
        }
    }
    PUSH(cliques->ends, cliques->members.count);
}

void cliques_free(Cliques *cliques)
{
    free(cliques->members.items);
    free(cliques->ends.items);
    *cliques = (Cliques){0};
}

static int clique_start(const Cliques *cliques, int clique)
{
    return clique > 0 ? cliques->ends.items[clique - 1] : 0;
}

/* Turns counts, stored one place late, into offsets. */
static void accumulate(int *offsets, int size)
{
    for (int i = 0; i < size; i++) {
        offsets[i + 1] += offsets[i];
    }
}

/* For each unknown, the cliques that hold it. */
static Pattern memberships(int size, const Cliques *cliques)
{
    Pattern lists = {size, NEW(int, size + 1), NEW(int, cliques->members.count), false};
    for (int k = 0; k < cliques->members.count; k++) {
        lists.row_start[cliques->members.items[k] + 1]++;
    }
    accumulate(lists.row_start, size);
    int *next = CLONE(int, lists.row_start, size);
    for (int clique = 0; clique < cliques->ends.count; clique++) {
        for (int k = clique_start(cliques, clique); k < cliques->ends.items[clique]; k++) {
            lists.columns[next[cliques->members.items[k]]++] = clique;
        }
    }
    free(next);
    return lists;
}

/* Visits the columns in order, so that each row comes out sorted. Advances next[row] for each
 * entry, and stores the entry there unless `columns` is NULL. */
static void visit_entries(const Pattern *lists, const Cliques *cliques, int *next, int *columns)
{
    int *last_column = NEW(int, lists->size);
    for (int column = 0; column < lists->size; column++) {
        last_column[column] = column;
        if (columns) {
            columns[next[column]] = column;
        }
        next[column]++;
        for (int m = lists->row_start[column]; m < lists->row_start[column + 1]; m++) {
            int clique = lists->columns[m];
            for (int k = clique_start(cliques, clique); k < cliques->ends.items[clique]; k++) {
                int row = cliques->members.items[k];
                if (row >= column || last_column[row] == column) {
                    continue;
                }
                last_column[row] = column;
                if (columns) {
                    columns[next[row]] = column;
                }
                next[row]++;
            }
        }
    }
    free(last_column);
}

Pattern pattern_create(int size, const Cliques *cliques)
{
    Pattern lists = memberships(size, cliques);
    Pattern pattern = {.size = size, .row_start = NEW(int, size + 1)};
    visit_entries(&lists, cliques, pattern.row_start + 1, NULL);
    accumulate(pattern.row_start, size);
    pattern.columns = NEW(int, pattern_entries(&pattern));
    int *next = CLONE(int, pattern.row_start, size);
    visit_entries(&lists, cliques, next, pattern.columns);
    free(next);
    pattern_free(&lists);
    return pattern;
}

void pattern_free(Pattern *pattern)
{
    free(pattern->row_start);
    free(pattern->columns);
    *pattern = (Pattern){0};
}

void sparse_free(Sparse *matrix)
{
    pattern_free(&matrix->pattern);
    free(matrix->values);
    matrix->values = NULL;
}

int pattern_find(const Pattern *pattern, int i, int j)
{
    int row = i < j ? i : j;
    int column = i < j ? j : i;
    int first = pattern->row_start[row];
    for (int count = pattern->row_start[row + 1] - first; count > 1; count -= count / 2) {
        first += pattern->columns[first + count / 2] <= column ? count / 2 : 0;
    }
    return first;
}

void sparse_multiply_add(const Pattern *pattern, const double *values, int rows, double factor,
                         const double *x, double *y)
{
    for (int row = 0; row < rows; row++) {
        int diagonal = pattern->row_start[row];
        double sum = values[diagonal] * x[row];
        double scaled = factor * x[row];
        for (int k = diagonal + 1; k < pattern->row_start[row + 1]; k++) {
            sum += values[k] * x[pattern->columns[k]];
            y[pattern->columns[k]] += values[k] * scaled;
        }
        y[row] += factor * sum;
    }
}
