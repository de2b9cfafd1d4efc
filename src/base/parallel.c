#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for sched_getaffinity
#include "base/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdbool.h>

enum { MOST_CORES = 8, LEAST_SHARE = 256 };

static bool confined;

void parallel_confine(void)
{
    confined = true;
}

int parallel_all_cores(void)
{
    cpu_set_t cores;
    return !confined && sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

int parallel_cores(void)
{
    int count = parallel_all_cores();
    return count < MOST_CORES ? count : MOST_CORES;
}

typedef struct {
    ParallelTask task;
    void *context;
    int first, end;
    pthread_t thread;
    bool started;
} Share;

static void *run_share(void *argument)
{
    const Share *share = argument;
    share->task(share->context, share->first, share->end);
    return NULL;
}

void parallel_for(int count, ParallelTask task, void *context)
{
    int cores = count >= LEAST_SHARE * MOST_CORES ? parallel_cores() : 1;
    Share shares[MOST_CORES];
    for (int i = 0; i < cores; i++) {
        Share *share = &shares[i];
        *share = (Share){.task = task,
                         .context = context,
                         .first = (int)((long)count * i / cores),
                         .end = (int)(count * (i + 1L) / cores)};
        share->started = i < cores - 1 && pthread_create(&share->thread, NULL, run_share, share) == 0;
        if (!share->started) {
            run_share(share);
        }
    }
    for (int i = 0; i < cores; i++) {
        if (shares[i].started) {
            pthread_join(shares[i].thread, NULL);
        }
    }
}
