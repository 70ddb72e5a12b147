// All that a run knows: the incumbent, what is closed, and what waits. Values are minimised.
#pragma once

#include "master/pool.h"

typedef struct {
    const Problem *problem;
    const Settings *settings;
    Pool pool;
    Solution best;
    double best_value, cutoff;
    double closed_bound; // proven for all that is neither in the pool nor with a rank
    Counters counters;
} Ledger;

Ledger ledger_new(const Problem *problem, const Settings *settings);
void ledger_free(Ledger *ledger);

// Each takes over its argument.
void ledger_add_task(Ledger *ledger, Task task);
void ledger_add_report(Ledger *ledger, TaskReport report);
// True if it is the new incumbent.
bool ledger_add_solution(Ledger *ledger, Solution solution);

// Over all but the tasks that are with a rank.
double ledger_bound(const Ledger *ledger);

// Says what has been proven, once all tasks are back in the pool, and moves the incumbent out.
Result ledger_conclude(Ledger *ledger, StopReason stop);
