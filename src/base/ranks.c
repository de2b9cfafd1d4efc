#include "base/ranks.h"

#include "base/memory.h"

void ranks_start(void)
{
}

void ranks_finish(void)
{
}

int ranks_count(void)
{
    return 1;
}

int ranks_own(void)
{
    return 0;
}

void ranks_leave(void)
{
}

int ranks_communicator(void)
{
    return 0;
}

void *ranks_find_sequential(const char *library, const char *function)
{
    (void)library;
    (void)function;
    return NULL;
}

void ranks_broadcast(double *values,
                     long length) // NOLINT(readability-non-const-parameter): MPI's writes to them
{
    (void)values;
    (void)length;
}

double ranks_least(double value)
{
    return value;
}

char *ranks_gather(const char *text, int length, int *lengths)
{
    lengths[0] = length;
    return CLONE(char, text, length);
}
