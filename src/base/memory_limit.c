#include "base/memory.h"

#include "base/numbers.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <sys/resource.h>

/* The number after `key` at the start of a line, or `otherwise`. */
static double number_in(const char *path, const char *key, double otherwise)
{
    FILE *file = fopen(path, "r");
    char line[256];
    double number = otherwise;
    while (file && fgets(line, sizeof line, file)) {
        char *end = NULL;
        double found = strncmp(line, key, strlen(key)) == 0 ? strtod(line + strlen(key), &end) : 0;
        number = end && end != line + strlen(key) ? found : number;
    }
    if (file) {
        fclose(file);
    }
    return number;
}

double memory_available(void)
{
    const double kilobyte = 1024;
    double machine = kilobyte * number_in("/proc/meminfo", "MemAvailable:", INFINITY);
    double group = number_in("/sys/fs/cgroup/memory.max", "", INFINITY) -
                   kilobyte * number_in("/proc/self/status", "VmRSS:", 0);
    struct rlimit limit;
    bool limited = getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    double own =
        limited ? (double)limit.rlim_cur - kilobyte * number_in("/proc/self/status", "VmSize:", 0) : INFINITY;
    return lesser(machine, lesser(group, own));
}
