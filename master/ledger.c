#include "master/ledger.h"

#include <math.h>

Ledger ledger_new(const Problem *problem, const Settings *settings, const Method *method) {
    Ledger ledger = {.problem = problem,
                     .settings = settings,
                     .method = method,
                     .best_value = INFINITY,
                     .cutoff = INFINITY,
                     .closed_bound = INFINITY};
    if (method->director)
        ledger.director = method->director->open(problem, settings);
    else
        pool_add(&ledger.pool, (Task){.bound = -INFINITY});
    return ledger;
}

void ledger_free(Ledger *ledger) {
    if (ledger->director)
        ledger->method->director->close(ledger->director);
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
    ByteReader note = bytes_reader(&report.note);
    while (note.left)
        ledger->method->director->absorb(ledger->director, &note);
    free(report.spawned.at);
    free(report.note.data);
}

bool ledger_plan(Ledger *ledger, int ranks, int busy_ranks) {
    if (!ledger->director)
        return false;
    Plan plan = {
        ledger->cutoff, ranks, ledger->pool.heap.count + busy_ranks, {.closed_bound = INFINITY}};
    bool more =
        ledger->method->director->plan(ledger->director, &plan) || plan.report.spawned.count;
    ledger_add_report(ledger, plan.report);
    return more;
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
    double unplanned =
        ledger->director ? ledger->method->director->bound(ledger->director) : INFINITY;
    return fmin(fmin(ledger->closed_bound, ledger->best_value),
                fmin(pool_bound(&ledger->pool), unplanned));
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
                     .method = ledger->method->name,

                     .seed = ledger->settings->seed,
                     .counters = ledger->counters};
    if (ledger->director)
        result.figures = ledger->method->director->figures(ledger->director, &ledger->counters);
    ledger->best = (Solution){0};
    return result;
}
