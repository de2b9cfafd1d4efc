#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for RTLD_DEEPBIND
#include "base/ranks.h"

#include "base/memory.h"

#include <dlfcn.h>
#include <mpi.h>
#include <stdio.h>

static int count = 1;
static int own;
static bool joined;

void ranks_start(void)
{
    int granted;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &granted);
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    MPI_Comm_rank(MPI_COMM_WORLD, &own);
    joined = true;
    if (own > 0 && !freopen("/dev/null", "w", stdout)) {
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
}

void ranks_finish(void)
{
    if (joined) {
        joined = false;
        MPI_Finalize();
    }
}

int ranks_count(void)
{
    return count;
}

int ranks_own(void)
{
    return own;
}

void ranks_leave(void)
{
    count = 1;
    own = 0;
    joined = false;
}

int ranks_communicator(void)
{
    return MPI_Comm_c2f(MPI_COMM_WORLD);
}

void *ranks_find_sequential(const char *library, const char *function)
{
    void *handle = dlopen(library, RTLD_NOW | RTLD_LOCAL | RTLD_DEEPBIND);
    void *found = handle ? dlsym(handle, function) : NULL;
    if (!found) {
        fprintf(stderr, "armature: %s\n", dlerror());
        exit(EXIT_FAILURE);
    }
    return found;
}

void ranks_broadcast(double *values, long length)
{
    const long most = 1L << 27;
    for (long first = 0; first < length && count > 1; first += most) {
        int piece = (int)(length - first < most ? length - first : most);
        MPI_Bcast(values + first, piece, MPI_DOUBLE, 0, MPI_COMM_WORLD);
    }
}

double ranks_least(double value)
{
    double least = value;
    if (count > 1) {
        MPI_Allreduce(&value, &least, 1, MPI_DOUBLE, MPI_MIN, MPI_COMM_WORLD);
    }
    return least;
}

char *ranks_gather(const char *text, int length, int *lengths)
{
    lengths[0] = length;
    if (count == 1) {
        return CLONE(char, text, length);
    }
    MPI_Allgather(&length, 1, MPI_INT, lengths, 1, MPI_INT, MPI_COMM_WORLD);
    int *starts = NEW(int, count + 1L);
    for (int rank = 0; rank < count; rank++) {
        starts[rank + 1] = starts[rank] + lengths[rank];
    }
    char *all = NEW(char, starts[count]);
    MPI_Allgatherv(text, length, MPI_CHAR, all, lengths, starts, MPI_CHAR, MPI_COMM_WORLD);
    free(starts);
    return all;
}
