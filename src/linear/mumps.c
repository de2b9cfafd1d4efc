#include "linear/mumps.h"

#include "base/parallel.h"
#include "base/ranks.h"
#include "linear/ordering.h"

#include <cblas.h>
#include <dmumps_c.h>
#include <stdbool.h>
#include <zmumps_c.h>

enum { JOB_END = -2, JOB_START = -1, JOB_ANALYSE = 1, JOB_FACTORISE = 2, JOB_SOLVE = 3 };
enum { POSITIVE_DEFINITE = 1, SYMMETRIC = 2, DEFAULT_COMMUNICATOR = -987654 };
enum { LEAST_SHARED = 15000 }; /* unknowns that are worth spreading over ranks */
enum { WORKSPACE_TOO_SMALL = -9, SINGULAR = -10, OUT_OF_MEMORY = -13 };

/* AMF repeats exactly and analyses ten times faster than SCOTCH; PORD can exit the process. */
enum { ORDERING_GIVEN = 1, ORDERING_AMF = 2 };

struct Mumps {
    Scalar scalar;
    int size, pattern_entries, factorisations;
    bool spatial, analysed;
    bool shared; /* among the ranks, of which the first supplies the matrix */
    int *rows, *columns;
    int *border;
    int *places;             /* of a spatial pattern's unknowns, in the order of elimination */
    double fresh_operations; /* that it promised when it was made */
    double *schur;
    double *workspace;
    void (*run_real)(DMUMPS_STRUC_C *);
    void (*run_phasor)(ZMUMPS_STRUC_C *);
    union {
        DMUMPS_STRUC_C real;
        ZMUMPS_STRUC_C phasor;
    };
};

/* For members that have the same type in both of MUMPS's structures. Arrays count from 1, as in
 * its manual. */
#define MEMBER(mumps, name) (*((mumps)->scalar == SCALAR_REAL ? &(mumps)->real.name : &(mumps)->phasor.name))
#define ICNTL(mumps, number) MEMBER(mumps, icntl)[(number)-1]
#define INFOG(mumps, number) MEMBER(mumps, infog)[(number)-1]

static int run(Mumps *mumps, int job)
{
    /* Fronts in 2D are small, and the thread count changes the last bits. */
    openblas_set_num_threads(mumps->spatial && job == JOB_FACTORISE ? parallel_cores() : 1);
    MEMBER(mumps, job) = job;
    if (mumps->scalar == SCALAR_REAL) {
        mumps->run_real(&mumps->real);
    } else {
        mumps->run_phasor(&mumps->phasor);
    }
    openblas_set_num_threads(1);
    return INFOG(mumps, 1);
}

static Status explain(const Mumps *mumps, int code, Error *error)
{
    if (code >= 0) {
        return STATUS_OK;
    }
    if (code == SINGULAR) {
        return FAIL(error, "the problem has no unique solution: its matrix is singular");
    }
    if (code == OUT_OF_MEMORY) {
        return FAIL(error, "not enough memory to factorise %d unknowns", mumps->size);
    }
    return FAIL(error, "MUMPS failed with code %d (%d)", code, INFOG(mumps, 2));
}

static void copy_pattern(Mumps *mumps, const Pattern *pattern)
{
    mumps->rows = NEW(int, pattern_entries(pattern));
    mumps->columns = NEW(int, pattern_entries(pattern));
    for (int row = 0; row < pattern->size; row++) {
        for (int k = pattern->row_start[row]; k < pattern->row_start[row + 1]; k++) {
            mumps->rows[k] = row + 1;
            mumps->columns[k] = pattern->columns[k] + 1;
        }
    }
    MEMBER(mumps, n) = pattern->size;
    MEMBER(mumps, nnz) = mumps->pattern_entries = pattern_entries(pattern);
    MEMBER(mumps, irn) = mumps->rows;
    MEMBER(mumps, jcn) = mumps->columns;
}

static void copy_border(Mumps *mumps, const IntList *border)
{
    mumps->border = NEW(int, border->count);
    mumps->schur = NEW(double, (long)border->count * border->count);
    for (int i = 0; i < border->count; i++) {
        mumps->border[i] = border->items[i] + 1;
    }
    ICNTL(mumps, 19) = 1;
    mumps->real.size_schur = mumps->real.lredrhs = border->count;
    mumps->real.listvar_schur = mumps->border;
    mumps->real.schur = mumps->schur;
}

static void choose_library(Mumps *mumps)
{
    if (!mumps->shared) {
        *(void **)&mumps->run_real = ranks_find_sequential("libdmumps_seq.so", "dmumps_c");
        *(void **)&mumps->run_phasor = ranks_find_sequential("libzmumps_seq.so", "zmumps_c");
    }
    mumps->run_real = mumps->run_real ? mumps->run_real : dmumps_c;
    mumps->run_phasor = mumps->run_phasor ? mumps->run_phasor : zmumps_c;
}

Mumps *mumps_create(const Pattern *pattern, Scalar scalar, const IntList *border)
{
    Mumps *created = NEW(Mumps, 1);
    created->scalar = scalar;
    created->size = pattern->size;
    created->spatial = pattern->spatial;
    created->shared = pattern->spatial && pattern->size >= LEAST_SHARED && ranks_count() > 1;
    MEMBER(created, par) = 1;
    MEMBER(created, sym) = scalar == SCALAR_REAL ? POSITIVE_DEFINITE : SYMMETRIC;
    MEMBER(created, comm_fortran) = created->shared ? ranks_communicator() : DEFAULT_COMMUNICATOR;
    choose_library(created);
    run(created, JOB_START);
    ICNTL(created, 1) = ICNTL(created, 2) = ICNTL(created, 3) = -1; /* silence */
    ICNTL(created, 4) = 0;
    ICNTL(created, 6) = ICNTL(created, 8) = 0; /* no matching or scaling: the diagonal is safe */
    ICNTL(created, 12) = 1;
    MEMBER(created, cntl)[0] = 0; /* no pivoting */
    if (strncmp(MUMPS_VERSION, "5.5.", 4) == 0) {
        /* Merges small fronts more freely, which saves a quarter of the time in 2D. The switch is
         * internal, so it is set only in the version where that was measured. */
        MEMBER(created, keep)[197 - 1] = 1;
    }
    copy_pattern(created, pattern);
    if (border && border->count > 0) {
        copy_border(created, border);
    }
    return created;
}

/* Left to itself, MUMPS asks the system for fresh pages at each factorisation, which doubles the time in 3D.
 */
static void keep_workspace(Mumps *mumps)
{
    int entries = MEMBER(mumps, info)[8 - 1]; /* in millions where negative */
    MEMBER(mumps, lwk_user) = 0;
    free(mumps->workspace);
    mumps->workspace = NULL;
    if (mumps->spatial && !mumps->shared && mumps->scalar == SCALAR_REAL && entries > 0) {
        mumps->real.wk_user = mumps->workspace = NEW(double, entries);
        mumps->real.lwk_user = entries;
    }
}

/* An order that was made for other extra entries is kept until it costs half as much again. */
static int order_and_analyse(Mumps *mumps)
{
    ICNTL(mumps, 7) = mumps->spatial ? ORDERING_GIVEN : ORDERING_AMF;
    if (mumps->places) {
        int code = run(mumps, JOB_ANALYSE);
        if (code < 0 || MEMBER(mumps, rinfog)[0] < 1.5 * mumps->fresh_operations) {
            return code;
        }
    }
    if (mumps->spatial) {
        free(mumps->places);
        mumps->places = ordering_dissect(mumps->size, MEMBER(mumps, nnz), mumps->rows, mumps->columns);
        MEMBER(mumps, perm_in) = mumps->places;
    }
    int code = run(mumps, JOB_ANALYSE);
    mumps->fresh_operations = MEMBER(mumps, rinfog)[0];
    return code;
}

static Status analyse(Mumps *mumps, Error *error)
{
    TRY(explain(mumps, order_and_analyse(mumps), error));
    double needed = 1e6 * INFOG(mumps, 16); /* by the rank that needs most */
    double available = needed <= 1e8   ? needed
                       : mumps->shared ? ranks_least(memory_available())
                                       : memory_available();
    if (needed > available) {
        return FAIL(error,
                    "factorising %d unknowns would take %.3g GB of memory, and %.3g GB are free; ask for "
                    "larger elements, or use symmetry",
                    mumps->size, needed / 1e9, available / 1e9);
    }
    mumps->analysed = true;
    keep_workspace(mumps);
    return STATUS_OK;
}

Status mumps_factorise(Mumps *mumps, const double *values, Error *error)
{
    mumps->factorisations++;
    if (mumps->size == 0) {
        return STATUS_OK;
    }
    if (!mumps->analysed) {
        TRY(analyse(mumps, error));
    }
    if (mumps->scalar == SCALAR_REAL) {
        mumps->real.a = (double *)values;
    } else {
        mumps->phasor.a = (mumps_double_complex *)values;
    }
    int code = run(mumps, JOB_FACTORISE);
    for (int retry = 0; code == WORKSPACE_TOO_SMALL && retry < 6; retry++) {
        ICNTL(mumps, 14) = 2 * ICNTL(mumps, 14) + 10;
        MEMBER(mumps, lwk_user) = 0;
        code = run(mumps, JOB_FACTORISE);
    }
    bool indefinite = code >= 0 && mumps->scalar == SCALAR_REAL && INFOG(mumps, 12) > 0;
    return explain(mumps, indefinite ? SINGULAR : code, error);
}

Status mumps_solve(Mumps *mumps, int count, double *vectors, Error *error)
{
    if (mumps->size == 0 || count == 0) {
        return STATUS_OK;
    }
    if (mumps->scalar == SCALAR_REAL) {
        mumps->real.rhs = vectors;
    } else {
        mumps->phasor.rhs = (mumps_double_complex *)vectors;
    }
    MEMBER(mumps, nrhs) = count;
    MEMBER(mumps, lrhs) = mumps->size;
    TRY(explain(mumps, run(mumps, JOB_SOLVE), error));
    if (mumps->shared) {
        ranks_broadcast(vectors, (long)count * mumps->size * mumps->scalar);
    }
    return STATUS_OK;
}

const double *mumps_schur(const Mumps *mumps)
{
    return mumps->schur;
}

Status mumps_reduce(Mumps *mumps, int count, double *vectors, double *border, Error *error)
{
    ICNTL(mumps, 26) = 1;
    mumps->real.redrhs = border;
    return mumps_solve(mumps, count, vectors, error);
}

Status mumps_expand(Mumps *mumps, int count, double *vectors, double *border, Error *error)
{
    ICNTL(mumps, 26) = 2;
    mumps->real.redrhs = border;
    return mumps_solve(mumps, count, vectors, error);
}

void mumps_set_extra_entries(Mumps *mumps, const IntList *pairs)
{
    int count = mumps->pattern_entries + pairs->count / 2;
    int **lists[2] = {&mumps->rows, &mumps->columns};
    bool same = count == mumps->real.nnz;
    for (int side = 0; side < 2; side++) {
        int *list = NEW(int, count);
        COPY(list, *lists[side], mumps->pattern_entries);
        for (int i = side; i < pairs->count; i += 2) {
            list[mumps->pattern_entries + i / 2] = pairs->items[i] + 1;
        }
        same = same && memcmp(list, *lists[side], (size_t)count * sizeof *list) == 0;
        free(*lists[side]);
        *lists[side] = list;
    }
    mumps->real.nnz = count;
    mumps->real.irn = mumps->rows;
    mumps->real.jcn = mumps->columns;
    mumps->real.a = NULL;
    mumps->analysed = mumps->analysed && same;
}

FactorWork mumps_work(const Mumps *mumps)
{
    int entries = INFOG(mumps, 29); /* in millions where negative */
    return (FactorWork){mumps->factorisations, entries < 0 ? -1e6 * entries : entries,
                        MEMBER(mumps, rinfog)[2]};
}

void mumps_free(Mumps *mumps)
{
    if (!mumps) {
        return;
    }
    if (!mumps->shared || ranks_count() > 1) { /* a worker leaves its parent's alone */
        run(mumps, JOB_END);
    }
    free(mumps->rows);
    free(mumps->columns);
    free(mumps->border);
    free(mumps->places);
    free(mumps->schur);
    free(mumps->workspace);
    free(mumps);
}
