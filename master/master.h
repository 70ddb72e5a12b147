// The scheduler. It knows tasks, bounds and solutions, and nothing of a method's insides.
#pragma once

#include "mpi/link.h"
#include "worker/runner.h"

// Called with the job's `user`; either may be NULL.
typedef struct {
    // About once a second, and when the incumbent has improved.
    void (*progress)(void *user, const Progress *progress, bool improved);
    // Before the workers are waited for: a launcher that was signalled allows little time.
    void (*finished)(void *user, const Result *result);
} Observer;

// `started` is the clock_now() from which the time limit counts.
Result master_run(const Job *job, Link *link, const Observer *observer, double started);
