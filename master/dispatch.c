// How much work goes to whom.
#include "base/numeric.h"
#include "master/scheduler.h"

enum {
    LEAST_BUDGET = 30,
    LEAST_BUDGET_PER_WORKER = 3, // so that a scheduler's load does not grow with its workers
    DIVING_BUDGET = 1000,
    MOST_BUDGET = 20000,
    BUDGETS_PER_RANK_SO_FAR = 8,
    // Most waiting subtrees are tiny. One message for each would saturate the master of many ranks.
    WORKERS_PER_BATCHED_TASK = 8,
    LARGEST_BATCH = 64,
    TASKS_PER_TEAM_RANK = 4,
    // Each answer feeds many ranks. Asking all that are busy would only swamp the scheduler.
    WORKERS_PER_REQUEST = 12,
    TEAMS_PER_REQUEST = 4,
    WORKERS_PER_OWED_REQUEST = 3, // what a sub-master owes must feed whole teams
    GROWTH_PER_LESSONS = 4,       // one part in so many
};

// For when the pool could not take what a task would hand back.
static const int64_t ENDLESS_BUDGET = INT64_C(1) << 40;

static int64_t nodes_done(const Scheduler *scheduler) {
    return scheduler->ledger->counters.of[COUNT_NODES] - scheduler->earlier_nodes;
}

int64_t nodes_left(const Scheduler *scheduler) {
    return scheduler->job->settings->node_limit - nodes_done(scheduler);
}

// Small at first, so that the best bound steers the search, and larger as the tree proves large.
static int64_t budget_per_rank(const Scheduler *scheduler) {
    const Ledger *ledger = scheduler->ledger;
    double size = scheduler->workers.size,
           ranks = size * scheduler->workers.hierarchy.ranks_per_worker;
    double share = (double)ledger->counters.of[COUNT_NODES] / (BUDGETS_PER_RANK_SO_FAR * ranks);
    share = greater(share, (double)scheduler->job->method->least_budget);
    return (int64_t)clamp(greater(share, LEAST_BUDGET_PER_WORKER * size), LEAST_BUDGET,
                          pool_dives(&ledger->pool) ? DIVING_BUDGET : MOST_BUDGET);
}

int64_t next_budget(const Scheduler *scheduler) {
    const Workers *workers = &scheduler->workers;
    if (scheduler->stopping || scheduler->discarding || !scheduler->ledger->pool.heap.count)
        return 0;
    int64_t budget = ledger_has_room(scheduler->ledger, 2 * workers->busy + 1)
                         ? workers->hierarchy.ranks_per_worker * budget_per_rank(scheduler)
                         : ENDLESS_BUDGET;
    int64_t allowed = nodes_left(scheduler) - workers->budgeted;
    return budget < allowed ? budget : allowed;
}

// A team gets a task for each of its ranks, if that leaves as many for the others that wait.
static int batch_size(const Workers *workers, double tasks) {
    double size = workers->size, team = workers->hierarchy.ranks_per_worker;
    double least = clamp(tasks / (1 + workers->idle.count + workers->starving), 1, team);
    double most = team > 1 ? TASKS_PER_TEAM_RANK * team
                           : clamp(size / WORKERS_PER_BATCHED_TASK, 1, LARGEST_BATCH);
    return (int)clamp(tasks / (2 * size), least, most);
}

TaskList next_tasks(Scheduler *scheduler) {
    Pool *pool = &scheduler->ledger->pool;
    TaskList tasks = {0};
    for (int left = batch_size(&scheduler->workers, pool->heap.count); left > 0; left--)
        PUSH(tasks, pool_take(pool));
    return tasks;
}

// Lessons change ever more slowly, so they go out anew only when the run has grown by a share.
static void issue_lessons(Scheduler *scheduler) {
    int64_t nodes = nodes_done(scheduler);
    if (!scheduler->job->method->learns || nodes < scheduler->next_lessons)
        return;
    workers_issue_lessons(&scheduler->workers, &scheduler->runner.host.lessons);
    scheduler->next_lessons = nodes + nodes / GROWTH_PER_LESSONS + 1;
}

static int requests_wanted(const Scheduler *scheduler, int hungry) {
    const Workers *workers = &scheduler->workers;
    if (scheduler->owes_work)
        return 1 + workers->size / WORKERS_PER_OWED_REQUEST;
    int per_request =
        workers->hierarchy.ranks_per_worker > 1 ? TEAMS_PER_REQUEST : WORKERS_PER_REQUEST;
    return (int)lesser(hungry, 1 + (double)workers->size / per_request);
}

void ask_for_work(Scheduler *scheduler, int hungry) {
    Workers *workers = &scheduler->workers;
    int wanted = requests_wanted(scheduler, hungry);
    for (int worker;
         workers->asked_back < wanted && (worker = workers_pick_to_ask_back(workers)) >= 0;) {
        if (worker == SELF)
            runner_order(&scheduler->runner, ORDER_HAND_BACK);
        else
            workers_send(workers, worker, TAG_HAND_BACK, (Bytes){0});
    }
}

void dispatch(Scheduler *scheduler) {
    Workers *workers = &scheduler->workers;
    const Pool *pool = &scheduler->ledger->pool;
    if (scheduler->discarding) {
        if (workers->busy)
            return;
        scheduler->discarding = false;
        scheduler->next_lessons = 0; // the new tree starts with all that the old one taught
    }
    if (!scheduler->stopping && pool->heap.count <= workers->size)
        scheduler->planning = ledger_plan(scheduler->ledger, workers->size, workers->held);
    // An idle scheduler that searches keeps one task for itself.
    int reserved = scheduler->searches && !workers->at[SELF].count;
    int plenty = workers->size * workers->hierarchy.ranks_per_worker / 2;
    for (int64_t budget; pool->heap.count > reserved && (budget = next_budget(scheduler)) > 0;) {
        int worker = workers_take_free(workers, pool->heap.count > plenty);
        if (worker < 0)
            break;
        issue_lessons(scheduler);
        TaskList tasks = next_tasks(scheduler);
        workers_assign(workers, worker, &tasks, budget);
        task_list_free(&tasks);
    }
    if (!pool->heap.count && !scheduler->stopping && !scheduler->planning)
        ask_for_work(scheduler, workers->idle.count + workers->starving + reserved);
}
