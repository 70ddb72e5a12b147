#include "master/ledger.h"

#include "verify/verify.h"
#include "verify/vertex.h"

#include <math.h>

Ledger ledger_new(const Problem *problem, const Settings *settings, const Method *method) {
    Ledger ledger = {.problem = problem,
                     .settings = settings,
                     .method = method,
                     .best_value = INFINITY,
                     .cutoff = INFINITY,
                     .closed_bound = INFINITY};
    ledger_share_memory(&ledger, 1);
    if (method->director && method->director->open)
        ledger.director = method->director->open(problem, settings);
    return ledger;
}

void ledger_share_memory(Ledger *ledger, double share) {
    ledger->memory_limit = share * ledger->settings->memory_limit;
    ledger->pool.dive_above = ledger->memory_limit / 2;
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
    // The deepest come first in a report, and a diving pool hands out the last added.
    bool dives = pool_dives(&ledger->pool);
    double bytes_before = ledger->pool.bytes;
    for (int t = 0; t < report.spawned.count; t++)
        ledger_add_task(ledger, report.spawned.at[dives ? report.spawned.count - 1 - t : t]);
    ledger->largest_report_bytes =
        fmax(ledger->largest_report_bytes, ledger->pool.bytes - bytes_before);
    ledger->peak_pool_bytes = fmax(ledger->peak_pool_bytes, ledger->pool.bytes);
    ByteReader note = bytes_reader(&report.note);
    while (note.left && ledger->director)
        ledger->method->director->absorb(ledger->director, &note);
    free(report.spawned.at);
    free(report.note.data);
}

bool ledger_plan(Ledger *ledger, int ranks, int64_t held_tasks) {
    if (!ledger->director)
        return false;
    Plan plan = {ledger->cutoff,
                 ledger->best.point,
                 ranks,
                 ledger->pool.heap.count + held_tasks,
                 {.closed_bound = INFINITY}};
    bool more =
        ledger->method->director->plan(ledger->director, &plan) || plan.report.spawned.count;
    ledger_add_report(ledger, plan.report);
    return more;
}

bool ledger_learn_value(Ledger *ledger, double value) {
    if (value >= ledger->best_value)
        return false;
    ledger->best_value = value;
    ledger->cutoff = settings_cutoff(ledger->settings, value);
    ledger->closed_bound = fmin(ledger->closed_bound, pool_prune(&ledger->pool, ledger->cutoff));
    return true;
}

bool ledger_add_solution(Ledger *ledger, Solution solution) {
    if (!ledger_learn_value(ledger, solution_value(&solution, ledger->problem))) {
        solution_free(&solution);
        return false;
    }
    solution_free(&ledger->best);
    ledger->best = solution;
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

// That takes another verification, which on a large problem would overrun a limit.
static bool has_time_to_clean(const Problem *problem, StopReason stop) {
    enum { QUICK_UP_TO_ROWS = 2000 };
    return stop != STOP_MEMORY && stop != STOP_ERROR &&
           (!stop || problem->rows.count <= QUICK_UP_TO_ROWS);
}

static const char *lack_of_proof(const Ledger *ledger) {
    if (ledger->method->is_heuristic)
        return "the method is a heuristic; --method bnb searches for a proof";
    return ledger->settings->as_published ? ledger->method->published_ending : NULL;
}

Result ledger_conclude(Ledger *ledger, double bound, StopReason stop) {
    bool proven = fmin(bound, ledger->best_value) >= ledger->cutoff;
    if (has_time_to_clean(ledger->problem, stop) && solution_clean(ledger->problem, &ledger->best))
        ledger->best_value = solution_value(&ledger->best, ledger->problem);
    bound = fmin(bound, ledger->best_value);
    Sense sense = ledger->problem->objective.sense;
    Result result = {.status = status_of(ledger, proven),
                     .stopped_by = proven ? STOP_NONE : stop,
                     .solution = ledger->best,
                     .objective = sense * ledger->best_value,
                     .bound = sense * bound,
                     .method = method_name(ledger->method),
                     .formulation = formulation_choice_name(ledger->settings->formulation),
                     .lacks_proof = lack_of_proof(ledger),
                     .seed = ledger->settings->seed,
                     .counters = ledger->counters,
                     .peak_pool_bytes = (int64_t)ledger->peak_pool_bytes};
    if (ledger->method->departures && !ledger->settings->as_published)
        result.departures = ledger->method->departures(ledger->problem, ledger->settings);
    if (ledger->director)
        result.figures = ledger->method->director->figures(ledger->director, &ledger->counters);
    ledger->best = (Solution){0};
    return result;
}

// The next report may be larger than any so far.
bool ledger_has_room(const Ledger *ledger, int reports) {
    double limit = ledger->memory_limit;
    return limit <= 0 || ledger->pool.bytes + 2 * reports * ledger->largest_report_bytes <= limit;
}

void ledger_pack(const Ledger *ledger, const TaskList *held, Bytes *bytes) {
    bytes_put_int(bytes, ledger->best.point != NULL);
    if (ledger->best.point)
        solution_pack(&ledger->best, ledger->problem, bytes);
    bytes_put_double(bytes, ledger->closed_bound);
    bytes_put_int(bytes, NAMED_COUNTERS);
    for (int c = 0; c < COUNTER_COUNT; c++)
        bytes_put_int(bytes, ledger->counters.of[c]);
    task_list_pack(held, bytes);
    pool_pack(&ledger->pool, bytes);
    if (ledger->director)
        ledger->method->director->pack(ledger->director, bytes);
}

bool ledger_unpack(Ledger *ledger, ByteReader *reader) {
    if (bytes_get_int(reader)) {
        Solution best = solution_unpack(reader, ledger->problem);
        if (!solution_passes(ledger->problem, &best)) {
            solution_free(&best);
            return false;
        }
        ledger_add_solution(ledger, best);
    }
    ledger->closed_bound = bytes_get_double(reader);
    // Later versions may name more counters; the methods' own come after those.
    int named = bytes_get_index(reader, NAMED_COUNTERS + 1);
    for (int c = 0; c < COUNTER_COUNT; c++)
        if (c < named || c >= NAMED_COUNTERS)
            ledger->counters.of[c] = bytes_get_int(reader) & (INT64_MAX >> 2);
    for (int list = 0; list < 2; list++)
        for (int64_t left = bytes_get_int(reader); left > 0; left--)
            ledger_add_task(ledger, task_unpack(reader));
    if (ledger->director)
        ledger->method->director->unpack(ledger->director, reader);
    return !reader->left;
}
