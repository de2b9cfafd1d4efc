/* Work on several cores, by threads that end with each call, so that a process may fork between calls. */
#ifndef ARMATURE_BASE_PARALLEL_H
#define ARMATURE_BASE_PARALLEL_H

/* How many cores this process may run on, up to a limit past which they would not help. */
int parallel_cores(void);
int parallel_all_cores(void); /* however many they are */

/* From now on this process counts on one core. */
void parallel_confine(void);

typedef void (*ParallelTask)(void *context, int first, int end);

/* Runs the task over 0 .. count in one share for each core. Shares must write to separate places. */
void parallel_for(int count, ParallelTask task, void *context);

#endif
