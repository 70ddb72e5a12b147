// Where a rank runs, and what its machine allows it.
#pragma once

#include <stdbool.h>

typedef struct {
    int neighbours;     // the ranks on this machine, this one included
    bool crowded;       // more ranks than processors here
    double cache_bytes; // this rank's share of the last-level cache; 0 if unknown
    char description[200];
    // For placement_release
    int lock;
    char *old_binding;
    bool set_memory_policy;
} Placement;

// With `bind`, a rank that its launcher left free to roam takes one core of those that it may use.
// Only the calling thread is moved, and it must also be the one that calls placement_release.
// `index` and `count` are among the ranks of this machine.
Placement placement_settle(int index, int count, bool bind);
void placement_release(Placement *placement);

// Without hwloc, whose start-up a short run would feel. Both are 0 if unknown.
double machine_cache_bytes(void);
// The least of Slurm's allocation on this node, the cgroup's limit and the physical memory.
double machine_memory_bytes(void);
