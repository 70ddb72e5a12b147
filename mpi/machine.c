#include "base/memory.h"
#include "mpi/placement.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

double machine_cache_bytes(void) {
#ifdef _SC_LEVEL3_CACHE_SIZE
    return fmax(
        fmax((double)sysconf(_SC_LEVEL3_CACHE_SIZE), (double)sysconf(_SC_LEVEL2_CACHE_SIZE)), 0);
#else
    return 0;
#endif
}

// Infinite if absent, 0 or "max": all mean that there is no limit.
static double as_limit(const char *text) {
    double value = text ? (double)strtoull(text, NULL, 10) : 0;
    return value > 0 ? value : INFINITY;
}

static double limit_in_file(const char *root, const char *group, const char *name) {
    char *path = mem_format("%s%s/%s", root, group, name), text[64];
    FILE *file = fopen(path, "r");
    free(path);
    if (!file)
        return INFINITY;
    double limit = as_limit(fgets(text, sizeof text, file));
    fclose(file);
    return limit;
}

// A limit may be set on any ancestor of the group.
static double limit_of_group(char *group, bool unified) {
    double limit = INFINITY;
    for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
        *end = 0;
        limit = fmin(limit, unified ? limit_in_file("/sys/fs/cgroup", group, "memory.max")
                                    : limit_in_file("/sys/fs/cgroup/memory", group,
                                                    "memory.limit_in_bytes"));
    }
    return limit;
}

static double cgroup_limit(void) {
    FILE *file = fopen("/proc/self/cgroup", "r");
    double limit = INFINITY;
    for (char line[1024]; file && fgets(line, sizeof line, file);) {
        char *version_one = strstr(line, ":memory:");
        if (version_one)
            limit = fmin(limit, limit_of_group(version_one + strlen(":memory:"), false));
        else if (strncmp(line, "0::", 3) == 0)
            limit = fmin(limit, limit_of_group(line + 3, true));
    }
    if (file)
        fclose(file);
    return limit;
}

double machine_memory_bytes(void) {
    double per_cpu = as_limit(getenv("SLURM_MEM_PER_CPU")) * as_limit(getenv("SLURM_CPUS_ON_NODE"));
    double slurm = fmin(as_limit(getenv("SLURM_MEM_PER_NODE")), per_cpu) * (1 << 20);
    double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    double least = fmin(fmin(slurm, cgroup_limit()), physical > 0 ? physical : INFINITY);
    return isfinite(least) ? least : 0;
}
