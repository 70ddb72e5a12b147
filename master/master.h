// The scheduler. It knows tasks, bounds and solutions, and nothing of a method's insides.
#pragma once

#include "master/ledger.h"
#include "mpi/link.h"
#include "worker/runner.h"

// Each is called with `self`, and may be NULL.
typedef struct {
    void *self;
    // When the incumbent has improved, often early in a run, and never less than a few times a
    // second.
    void (*progress)(void *self, const Progress *progress, bool improved);
    // Every `save_interval` seconds and at the end, with all that ledger_pack needs.
    void (*save)(void *self, const Ledger *ledger, const TaskList *held);
    double save_interval;
    // Before the workers are waited for: a launcher that was signalled allows little time.
    void (*finished)(void *self, Result *result);
} Observer;

// Runs the ledger's tasks, and frees it. `started` is the clock_now() from which the time limit
// counts. The node limit counts from `earlier_nodes`.
Result master_run(const Job *job, Ledger *ledger, Link *link, const Observer *observer,
                  double started, int64_t earlier_nodes);

// What every other rank does meanwhile: works, or runs a team, until it is dismissed.
void master_assist(const Job *job, Link *link);
