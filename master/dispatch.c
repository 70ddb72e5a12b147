// How much work goes to whom.
#include "base/numeric.h"

#include "master/master_private.h"

enum {
    LEAST_BUDGET = 30,
    LEAST_BUDGET_PER_RANK = 3, // so that the master's load does not grow with the ranks
    DIVING_BUDGET = 1000,
    MOST_BUDGET = 20000,
    BUDGETS_PER_RANK_SO_FAR = 8,
    // Most waiting subtrees are tiny. One message for each would saturate the master of many ranks.
    RANKS_PER_BATCHED_TASK = 8,
    LARGEST_BATCH = 64,
    // Each answer feeds many ranks. Asking all that are busy would only swamp the master.
    RANKS_PER_REQUEST = 12,
    GROWTH_PER_LESSONS = 4, // one part in so many
};

// For when the pool could not take what a task would hand back.
static const int64_t ENDLESS_BUDGET = INT64_C(1) << 40;

static int64_t nodes_done(const Master *master) {
    return master->ledger->counters.of[COUNT_NODES] - master->earlier_nodes;
}

int64_t nodes_left(const Master *master) {
    return master->job->settings->node_limit - nodes_done(master);
}

// Small at first, so that the best bound steers the search, and larger as the tree proves large.
int64_t next_budget(const Master *master) {
    if (master->stop || !master->ledger->pool.heap.count)
        return 0;
    double share = (double)master->ledger->counters.of[COUNT_NODES] /
                   (BUDGETS_PER_RANK_SO_FAR * master->crew.size);
    share = greater(share, LEAST_BUDGET_PER_RANK * master->crew.size);
    int64_t budget = (int64_t)clamp(
        share, LEAST_BUDGET, pool_dives(&master->ledger->pool) ? DIVING_BUDGET : MOST_BUDGET);
    if (!ledger_has_room(master->ledger, 2 * master->crew.busy + 1))
        budget = ENDLESS_BUDGET;
    int64_t allowed = nodes_left(master) - master->crew.budgeted;
    return budget < allowed ? budget : allowed;
}

TaskList next_tasks(Master *master) {
    Pool *pool = &master->ledger->pool;
    double ranks = master->crew.size,
           most = clamp(ranks / RANKS_PER_BATCHED_TASK, 1, LARGEST_BATCH);
    TaskList tasks = {0};
    for (int left = (int)clamp(pool->heap.count / (2 * ranks), 1, most); left > 0; left--)
        PUSH(tasks, pool_take(pool));
    return tasks;
}

// Lessons change ever more slowly, so they go out anew only when the run has grown by a share.
static void issue_lessons(Master *master) {
    int64_t nodes = nodes_done(master);
    if (!master->job->method->learns || nodes < master->next_lessons)
        return;
    crew_issue_lessons(&master->crew, &master->runner.host.lessons);
    master->next_lessons = nodes + nodes / GROWTH_PER_LESSONS + 1;
}

static void ask_for_work(Master *master, int hungry) {
    Crew *crew = &master->crew;
    int wanted = (int)lesser(hungry, 1 + (double)crew->size / RANKS_PER_REQUEST);
    for (int rank; crew->asked_back < wanted && (rank = crew_pick_to_ask_back(crew)) >= 0;) {
        if (rank == MASTER_RANK)
            runner_order(&master->runner, ORDER_HAND_BACK);
        else
            link_send(crew->link, rank, TAG_HAND_BACK, (Bytes){0});
    }
}

void dispatch(Master *master) {
    Crew *crew = &master->crew;
    const Pool *pool = &master->ledger->pool;
    if (!master->stop && pool->heap.count <= crew->size)
        master->planning = ledger_plan(master->ledger, crew->size, crew->held);
    // An idle master that searches keeps one task for itself.
    int reserved = master->searches && !crew->posts[MASTER_RANK].count;
    for (int64_t budget; pool->heap.count > reserved && (budget = next_budget(master)) > 0;) {
        int rank = crew_take_worker(crew, pool->heap.count > crew->size / 2);
        if (rank < 0)
            break;
        issue_lessons(master);
        crew_assign(crew, rank, next_tasks(master), budget);
    }
    if (!pool->heap.count && !master->stop && !master->planning)
        ask_for_work(master, crew->idle.count + reserved);
}
