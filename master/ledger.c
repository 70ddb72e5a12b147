#include "master/ledger.h"

#include <math.h>

Ledger ledger_new(const Problem *problem, const Settings *settings) {
    return (Ledger){.problem = problem,
                    .settings = settings,
                    .best_value = INFINITY,
                    .cutoff = INFINITY,
                    .closed_bound = INFINITY};
}

void ledger_free(Ledger *ledger) {
    pool_free(&ledger->pool);
    solution_free(&ledger->best);
}

void ledger_add_task(Ledger *ledger, Task task) {
    if (task.bound < ledger->cutoff) {
        pool_add(&ledger->pool, task);
        return;
    }
    ledger->closed_bound = fmin(ledger->closed_bound, task.bound);
    free(task.payload.data);
}

void ledger_add_report(Ledger *ledger, TaskReport report) {
    ledger->closed_bound = fmin(ledger->closed_bound, report.closed_bound);
    for (int c = 0; c < COUNTER_COUNT; c++)
        ledger->counters.of[c] += report.counters.of[c];
    for (int t = 0; t < report.spawned.count; t++)
        ledger_add_task(ledger, report.spawned.at[t]);
    free(report.spawned.at);
}

bool ledger_add_solution(Ledger *ledger, Solution solution) {
    double value = solution_value(&solution, ledger->problem);
    if (value >= ledger->best_value) {
        solution_free(&solution);
        return false;
    }
    solution_free(&ledger->best);
    ledger->best = solution;
    ledger->best_value = value;
    ledger->cutoff = settings_cutoff(ledger->settings, value);
    ledger->closed_bound = fmin(ledger->closed_bound, pool_prune(&ledger->pool, ledger->cutoff));
    return true;
}

double ledger_bound(const Ledger *ledger) {
    return fmin(fmin(ledger->closed_bound, ledger->best_value), pool_bound(&ledger->pool));
}

static Status status_of(const Ledger *ledger, bool proven) {
    if (ledger->best.ray)
        return STATUS_UNBOUNDED;
    if (ledger->best.point)
        return proven ? STATUS_OPTIMAL : STATUS_FEASIBLE;
    return proven ? STATUS_INFEASIBLE : STATUS_OPEN;
}

Result ledger_conclude(Ledger *ledger, StopReason stop) {
    double bound = ledger_bound(ledger);
    bool proven = bound >= ledger->cutoff;
    Sense sense = ledger->problem->objective[LEADER].sense;
    Result result = {.status = status_of(ledger, proven),
                     .stopped_by = proven ? STOP_NONE : stop,
                     .solution = ledger->best,
                     .objective = sense * ledger->best_value,
                     .bound = sense * bound,
                     .seed = ledger->settings->seed,
                     .counters = ledger->counters};
    ledger->best = (Solution){0};
    return result;
}
