// Waiting tasks, by tier and then by bound. Equals go oldest first, so that an endless dive among
// unbounded nodes cannot starve the others.
#pragma once

#include "task/task.h"

typedef struct {
    Task task;
    int64_t arrival;
    bool dives;
} PoolEntry;

// A zeroed Pool is empty.
typedef struct {
    LIST(PoolEntry) heap;
    int64_t arrivals;
    // Above `dive_above` bytes, unless that is 0, new tasks go first and newest first. The search
    // is then depth first, and the pool grows no further than one path's siblings.
    double bytes, dive_above;
    int diving; // entries that go first
    int tiered; // entries whose tier is not 0
} Pool;

// True if a task added now would go first.
bool pool_dives(const Pool *pool);

// A task's payload goes with it, in and out.
void pool_add(Pool *pool, Task task);
Task pool_take(Pool *pool);
// Infinity if the pool is empty.
double pool_bound(const Pool *pool);
// Drops the tasks at or above the cutoff, and returns the least of their bounds.
double pool_prune(Pool *pool, double cutoff);
void pool_free(Pool *pool);

void pool_pack(const Pool *pool, Bytes *bytes);
void pool_unpack(Pool *pool, ByteReader *reader);
