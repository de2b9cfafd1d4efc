/* The processes of an MPI run, which all run the same script. ranks.c stands in for them in the usual build,
 * and mpi/ranks.c speaks to MPI. Every rank must make the calls that share something, in the same order. */
#ifndef ARMATURE_BASE_RANKS_H
#define ARMATURE_BASE_RANKS_H

#include <stdbool.h>

/* All but the first rank lose their standard output. */
void ranks_start(void);
void ranks_finish(void);

int ranks_count(void);
int ranks_own(void);

/* For a forked worker, which from then on counts as the only rank. */
void ranks_leave(void);

/* That of all the ranks, as Fortran knows it. */
int ranks_communicator(void);

/* A forked worker must not touch MPI at all, or it takes its parent's messages. This finds a function in the
 * sequential build of a library, kept apart from the one that is linked; NULL where that one is sequential.
 */
void *ranks_find_sequential(const char *library, const char *function);

/* Gives every rank the first one's values. */
void ranks_broadcast(double *values, long length);
double ranks_least(double value);

/* Every rank's text, one after another, for the caller to free. `lengths` gets one for each. */
char *ranks_gather(const char *text, int length, int *lengths);

#endif
