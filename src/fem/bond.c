#include "fem/bond.h"

static void push_products(DoubleList *list, const TraceNode *nodes, const Matrix *a, const Matrix *b)
{
    Matrix products = b ? matrix_inner(a, b) : matrix_zeroed(a->columns, a->columns);
    for (int i = 0; i < products.rows; i++) {
        for (int j = 0; j < products.columns; j++) {
            PUSH(*list, nodes[i].factor * nodes[j].factor * matrix_row(&products, i)[j]);
        }
    }
    free(products.values);
}

void bond_add_squares(Bond *bond, const TraceNode *nodes, const Matrix *rows, const Matrix *rates)
{
    for (int i = 0; i < rows->columns; i++) {
        PUSH(bond->slots.members, nodes[i].slot);
    }
    PUSH(bond->slots.ends, bond->slots.members.count);
    int kept = rows->rows < rows->columns ? rows->rows : 0;
    PUSH(bond->row_counts, kept);
    for (int i = 0; i < kept * rows->columns; i++) {
        PUSH(bond->rows, nodes[i % rows->columns].factor * rows->values[i]);
    }
    push_products(&bond->stiffness, nodes, rows, rows);
    push_products(&bond->drift, nodes, rows, rates);
}

static const int *block_slots(const Bond *bond, int block, int *count)
{
    int start = block > 0 ? bond->slots.ends.items[block - 1] : 0;
    *count = bond->slots.ends.items[block] - start;
    return bond->slots.members.items + start;
}

void bond_truncate(Bond *bond, int blocks)
{
    while (bond->slots.ends.count > blocks) {
        int count;
        block_slots(bond, --bond->slots.ends.count, &count);
        bond->slots.members.count -= count;
        bond->rows.count -= count * bond->row_counts.items[--bond->row_counts.count];
        bond->stiffness.count = bond->drift.count -= count * count;
    }
}

static double row_times(const double *row, const int *own, int count, const double *slots)
{
    double sum = 0;
    for (int i = 0; i < count; i++) {
        sum += row[i] * slots[own[i]];
    }
    return sum;
}

void bond_apply(const Bond *bond, const double *slots, double *product)
{
    const double *stiffness = bond->stiffness.items;
    const double *row = bond->rows.items;
    for (int block = 0; block < bond->slots.ends.count; block++) {
        int count;
        const int *own = block_slots(bond, block, &count);
        for (int k = 0; k < bond->row_counts.items[block]; k++, row += count) {
            double value = row_times(row, own, count, slots);
            for (int i = 0; i < count; i++) {
                product[own[i]] += value * row[i];
            }
        }
        for (long i = 0; i < count && bond->row_counts.items[block] == 0; i++) {
            product[own[i]] += row_times(stiffness + i * count, own, count, slots);
        }
        stiffness += (long)count * count;
    }
}

double bond_drift(const Bond *bond, const double *slots)
{
    const double *entry = bond->drift.items;
    double sum = 0;
    for (int block = 0; block < bond->slots.ends.count; block++) {
        int count;
        const int *own = block_slots(bond, block, &count);
        for (int i = 0; i < count; i++, entry += count) {
            sum += slots[own[i]] * row_times(entry, own, count, slots);
        }
    }
    return sum;
}

static void couple(const Bond *bond, Cliques *cliques)
{
    for (int block = 0; block < bond->slots.ends.count; block++) {
        int count;
        const int *own = block_slots(bond, block, &count);
        cliques_add(cliques, own, count);
    }
}

static void assemble(const Bond *bond, const Sparse *matrix)
{
    const double *entry = bond->stiffness.items;
    for (int block = 0; block < bond->slots.ends.count; block++) {
        int count;
        const int *own = block_slots(bond, block, &count);
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < count; j++, entry++) {
                if (own[i] <= own[j]) {
                    matrix->values[pattern_find(&matrix->pattern, own[i], own[j])] += *entry;
                }
            }
        }
    }
}

void bond_make_matrix(const Bond *const *bonds, int count, int size, Sparse *matrix)
{
    Cliques cliques = {0};
    for (int i = 0; i < count; i++) {
        couple(bonds[i], &cliques);
    }
    sparse_free(matrix);
    matrix->pattern = pattern_create(size, &cliques);
    matrix->values = NEW(double, pattern_entries(&matrix->pattern));
    cliques_free(&cliques);
    for (int i = 0; i < count; i++) {
        assemble(bonds[i], matrix);
    }
}

void bond_free(Bond *bond)
{
    cliques_free(&bond->slots);
    free(bond->stiffness.items);
    free(bond->row_counts.items);
    free(bond->rows.items);
    free(bond->drift.items);
    *bond = (Bond){0};
}
