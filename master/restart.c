// The branchings at the top of a tree decide its size, and many ranks make them all at once, before
// there are pseudocosts or a good point. So they throw their first tree away and keep its lessons.
#include "master/scheduler.h"

// A rank's share takes about as long as it waited for its first task.
enum { LEAST_RANKS = 32, NODES_PER_RANK = 200 };

// A director's tasks cannot be made again, and a resumed tree is past its top.
int64_t restart_point(const Scheduler *scheduler) {
    const Job *job = scheduler->job;
    int64_t ranks = link_size(scheduler->workers.link), nodes = job->settings->restart_after;
    if (nodes < 0)
        nodes = ranks >= LEAST_RANKS ? NODES_PER_RANK * ranks : 0;
    bool possible = job->method->learns && !job->method->director;
    return possible && nodes > scheduler->ledger->counters.of[COUNT_NODES] ? nodes : INT64_MAX;
}

// The new root is in the pool before anything else can happen, so a checkpoint is always whole.
void restart_tree(Scheduler *scheduler) {
    if (!scheduler->runner.host.lessons.count || !scheduler_has_work(scheduler))
        return;
    double bound = scheduler_bound(scheduler);
    scheduler_discard_tree(scheduler);
    ledger_add_task(scheduler->ledger, (Task){.bound = bound});
}
