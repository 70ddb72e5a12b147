// All that a run knows: the incumbent, what is closed, and what waits. Values are minimised.
#pragma once

#include "task/pool.h"

typedef struct {
    const Problem *problem;
    const Settings *settings;
    const Method *method;
    void *director; // its state, if the method has one
    Pool pool;
    Solution best;
    double best_value, cutoff;
    double closed_bound; // proven for all that is neither in the pool nor with a rank
    Counters counters;
    double memory_limit; // for the pool, in bytes; 0 for none
    double peak_pool_bytes, largest_report_bytes;
} Ledger;

Ledger ledger_new(const Problem *problem, const Settings *settings, const Method *method);
void ledger_free(Ledger *ledger);
// Leaves this ledger only a share of the settings' memory limit.
void ledger_share_memory(Ledger *ledger, double share);

// Each takes over its argument.
void ledger_add_task(Ledger *ledger, Task task);
void ledger_add_report(Ledger *ledger, TaskReport report);
// True if it is the new incumbent.
bool ledger_add_solution(Ledger *ledger, Solution solution);

// For a point that another ledger holds. True if its value is the best.
bool ledger_learn_value(Ledger *ledger, double value);

// Asks the director for tasks. True if it may have more even when none is outstanding.
bool ledger_plan(Ledger *ledger, int ranks, int64_t held_tasks);

// True if the tasks of that many more reports should fit within the memory limit.
bool ledger_has_room(const Ledger *ledger, int reports);

// Over all but the tasks that are with a rank.
double ledger_bound(const Ledger *ledger);

// Says what a bound on everything proves, and moves the incumbent out.
Result ledger_conclude(Ledger *ledger, double bound, StopReason stop);

// `held` are the tasks that are with the ranks.
void ledger_pack(const Ledger *ledger, const TaskList *held, Bytes *bytes);
// Into a new ledger. False if the bytes do not fit its problem.
bool ledger_unpack(Ledger *ledger, ByteReader *reader);
