/* With the interior block L Lᵀ and W = L⁻¹ A_ir, the rim's matrix is A_rr - Wᵀ W. */
#include "linear/factor.h"

#include <math.h>
#include <stdbool.h>

typedef struct {
    int start;
    int rim_count;
    int rim[MOST_RIM]; /* as unknowns of the skeleton, rising */
    long panel;        /* where its rows [L | W] start in the storage */
    long places;       /* where those of its rim's pairs start */
} Block;

struct Factor {
    int size, entry_count;
    int block_size, block_count;
    Block *blocks;
    IntList skeleton; /* the unknowns that are in no block */
    IntList places;   /* in the skeleton's matrix */
    int *destination; /* of each entry, in the storage */
    long storage_size;
    double *storage; /* the skeleton's matrix, then the panels */
    Bordered *sparse;
};

/* Sets `number` to each unknown's place in the skeleton, or to -1 less its block. */
static void classify(Factor *factor, const Interiors *interiors, int *number)
{
    factor->block_size = interiors ? interiors->size : 0;
    factor->block_count = factor->block_size > 0 ? interiors->starts.count : 0;
    factor->blocks = NEW(Block, factor->block_count);
    for (int b = 0; b < factor->block_count; b++) {
        factor->blocks[b].start = interiors->starts.items[b];
        for (int i = 0; i < factor->block_size; i++) {
            number[factor->blocks[b].start + i] = -1 - b;
        }
    }
    for (int i = 0; i < factor->size; i++) {
        number[i] = number[i] < 0 ? number[i] : PUSH(factor->skeleton, i);
    }
}

/* Makes the skeleton's pattern and each block's rim. Rows come in order, so rims come out sorted. */
static Pattern split_pattern(Factor *factor, const Pattern *pattern, const int *number)
{
    Pattern skeleton = {factor->skeleton.count, NEW(int, factor->skeleton.count + 1),
                        NEW(int, factor->entry_count), pattern->spatial};
    int count = 0;
    for (int row = 0; row < factor->size; row++) {
        for (int k = pattern->row_start[row]; k < pattern->row_start[row + 1]; k++) {
            int column = pattern->columns[k];
            if (number[row] >= 0 && number[column] >= 0) {
                factor->destination[k] = count;
                skeleton.columns[count++] = number[column];
                skeleton.row_start[number[row] + 1] = count;
            } else if (number[row] >= 0 || number[column] >= 0) {
                int inner = number[row] < 0 ? row : column;
                Block *block = &factor->blocks[-1 - number[inner]];
                if (inner == block->start) {
                    block->rim[block->rim_count++] = number[row + column - inner];
                }
            }
        }
    }
    return skeleton;
}

static int panel_width(const Factor *factor, const Block *block)
{
    return factor->block_size + block->rim_count;
}

static void lay_out_blocks(Factor *factor, const Pattern *skeleton)
{
    factor->storage_size = pattern_entries(skeleton);
    for (Block *block = factor->blocks; block < factor->blocks + factor->block_count; block++) {
        block->panel = factor->storage_size;
        block->places = factor->places.count;
        factor->storage_size += (long)factor->block_size * panel_width(factor, block);
        for (int i = 0; i < block->rim_count; i++) {
            int place = skeleton->row_start[block->rim[i]];
            for (int j = i; j < block->rim_count; j++) {
                while (skeleton->columns[place] != block->rim[j]) {
                    place++;
                }
                PUSH(factor->places, place);
            }
        }
    }
    factor->storage = NEW(double, factor->storage_size);
}

static void route_panel_entries(Factor *factor, const Pattern *pattern, const int *number)
{
    for (int row = 0; row < factor->size; row++) {
        for (int k = pattern->row_start[row]; k < pattern->row_start[row + 1]; k++) {
            int inner = number[row] < 0 ? row : pattern->columns[k];
            int other = row + pattern->columns[k] - inner;
            if (number[inner] >= 0) {
                continue;
            }
            const Block *block = &factor->blocks[-1 - number[inner]];
            int column = number[other] < 0 ? other - block->start : factor->block_size;
            while (number[other] >= 0 && block->rim[column - factor->block_size] != number[other]) {
                column++;
            }
            factor->destination[k] =
                (int)block->panel + (inner - block->start) * panel_width(factor, block) + column;
        }
    }
}

Factor *factor_create(const Pattern *pattern, const Interiors *interiors, const Border *border)
{
    Factor *created = NEW(Factor, 1);
    created->size = pattern->size;
    created->entry_count = pattern_entries(pattern);
    created->destination = NEW(int, created->entry_count);
    int *number = NEW(int, pattern->size);
    classify(created, interiors, number);
    Pattern skeleton = split_pattern(created, pattern, number);
    lay_out_blocks(created, &skeleton);
    route_panel_entries(created, pattern, number);
    Border kept = {.apart = border && border->apart};
    for (int i = 0; border && i < border->unknowns.count; i++) {
        PUSH(kept.unknowns, number[border->unknowns.items[i]]);
    }
    created->sparse = bordered_create(&skeleton, &kept);
    free(kept.unknowns.items);
    pattern_free(&skeleton);
    free(number);
    return created;
}

/* Turns the panel's rows into those of [Lᵀ | W], with the diagonal inverted. */
static bool eliminate_block(const Factor *factor, const Block *block)
{
    int width = panel_width(factor, block);
    double *panel = factor->storage + block->panel;
    double update[MOST_RIM * (MOST_RIM + 1) / 2];
    int pairs = block->rim_count * (block->rim_count + 1) / 2;
    ZERO(update, pairs);
    for (int i = 0; i < factor->block_size; i++) {
        double *row = panel + (long)i * width;
        if (!(row[i] > 0)) {
            return false;
        }
        row[i] = 1 / sqrt(row[i]);
        for (int j = i + 1; j < width; j++) {
            row[j] *= row[i];
        }
        for (int k = i + 1; k < factor->block_size; k++) {
            for (int j = k; j < width; j++) {
                panel[k * width + j] -= row[k] * row[j];
            }
        }
        double *entry = update;
        for (int k = factor->block_size; k < width; k++) {
            for (int j = k; j < width; j++) {
                *entry++ += row[k] * row[j];
            }
        }
    }
    for (int k = 0; k < pairs; k++) {
        factor->storage[factor->places.items[block->places + k]] -= update[k];
    }
    return true;
}

Status factor_compute(Factor *factor, const double *values, Error *error)
{
    for (int k = 0; k < factor->entry_count; k++) {
        factor->storage[factor->destination[k]] = values[k];
    }
    for (int b = 0; b < factor->block_count; b++) {
        if (!eliminate_block(factor, &factor->blocks[b])) {
            return FAIL(error, "the problem has no unique solution: its matrix is singular");
        }
    }
    return bordered_set_matrix(factor->sparse, factor->storage, error);
}

Status factor_set_term(Factor *factor, const Sparse *term, Error *error)
{
    return bordered_set_term(factor->sparse, term, error);
}

static void forward(const Factor *factor, double *vector, double *reduced)
{
    for (int i = 0; i < factor->skeleton.count; i++) {
        reduced[i] = vector[factor->skeleton.items[i]];
    }
    for (const Block *block = factor->blocks; block < factor->blocks + factor->block_count; block++) {
        double *inner = vector + block->start;
        for (int i = 0; i < factor->block_size; i++) {
            const double *row = factor->storage + block->panel + (long)i * panel_width(factor, block);
            double value = inner[i] *= row[i];
            for (int j = i + 1; j < factor->block_size; j++) {
                inner[j] -= row[j] * value;
            }
            for (int j = 0; j < block->rim_count; j++) {
                reduced[block->rim[j]] -= row[factor->block_size + j] * value;
            }
        }
    }
}

static void backward(const Factor *factor, const double *reduced, double *vector)
{
    for (int i = 0; i < factor->skeleton.count; i++) {
        vector[factor->skeleton.items[i]] = reduced[i];
    }
    for (const Block *block = factor->blocks; block < factor->blocks + factor->block_count; block++) {
        double *inner = vector + block->start;
        for (int i = factor->block_size - 1; i >= 0; i--) {
            const double *row = factor->storage + block->panel + (long)i * panel_width(factor, block);
            double value = inner[i];
            for (int j = i + 1; j < factor->block_size; j++) {
                value -= row[j] * inner[j];
            }
            for (int j = 0; j < block->rim_count; j++) {
                value -= row[factor->block_size + j] * reduced[block->rim[j]];
            }
            inner[i] = value * row[i];
        }
    }
}

Status factor_solve(Factor *factor, int count, double *vectors, Error *error)
{
    double *reduced = NEW(double, (long)count * factor->skeleton.count);
    for (long k = 0; k < count; k++) {
        forward(factor, vectors + k * factor->size, reduced + k * factor->skeleton.count);
    }
    Status status = bordered_solve(factor->sparse, count, reduced, error);
    for (long k = 0; k < count; k++) {
        backward(factor, reduced + k * factor->skeleton.count, vectors + k * factor->size);
    }
    free(reduced);
    return status;
}

FactorWork factor_work(const Factor *factor)
{
    return bordered_work(factor->sparse);
}

void factor_free(Factor *factor)
{
    if (!factor) {
        return;
    }
    bordered_free(factor->sparse);
    free(factor->blocks);
    free(factor->skeleton.items);
    free(factor->places.items);
    free(factor->destination);
    free(factor->storage);
    free(factor);
}
