// How much work goes to whom.
#include "base/numeric.h"
#include "master/leader.h"

enum {
    LEAST_BUDGET = 30,
    LEAST_BUDGET_PER_POST = 3, // so that a leader's load does not grow with its crew
    DIVING_BUDGET = 1000,
    MOST_BUDGET = 20000,
    BUDGETS_PER_RANK_SO_FAR = 8,
    // Most waiting subtrees are tiny. One message for each would saturate the leader of many ranks.
    POSTS_PER_BATCHED_TASK = 8,
    LARGEST_BATCH = 64,
    TASKS_PER_TEAM_RANK = 4,
    // Each answer feeds many ranks. Asking all that are busy would only swamp the leader.
    POSTS_PER_REQUEST = 12,
    TEAMS_PER_REQUEST = 4,
    POSTS_PER_OWED_REQUEST = 3, // what a foreman owes must feed whole teams
    GROWTH_PER_LESSONS = 4,     // one part in so many
};

// For when the pool could not take what a task would hand back.
static const int64_t ENDLESS_BUDGET = INT64_C(1) << 40;

static int64_t nodes_done(const Leader *leader) {
    return leader->ledger->counters.of[COUNT_NODES] - leader->earlier_nodes;
}

int64_t nodes_left(const Leader *leader) {
    return leader->job->settings->node_limit - nodes_done(leader);
}

// Small at first, so that the best bound steers the search, and larger as the tree proves large.
static int64_t budget_per_rank(const Leader *leader) {
    const Ledger *ledger = leader->ledger;
    double posts = leader->crew.size, ranks = posts * leader->crew.roster.ranks_per_post;
    double share = (double)ledger->counters.of[COUNT_NODES] / (BUDGETS_PER_RANK_SO_FAR * ranks);
    return (int64_t)clamp(greater(share, LEAST_BUDGET_PER_POST * posts), LEAST_BUDGET,
                          pool_dives(&ledger->pool) ? DIVING_BUDGET : MOST_BUDGET);
}

int64_t next_budget(const Leader *leader) {
    const Crew *crew = &leader->crew;
    if (leader->stopping || leader->discarding || !leader->ledger->pool.heap.count)
        return 0;
    int64_t budget = ledger_has_room(leader->ledger, 2 * crew->busy + 1)
                         ? crew->roster.ranks_per_post * budget_per_rank(leader)
                         : ENDLESS_BUDGET;
    int64_t allowed = nodes_left(leader) - crew->budgeted;
    return budget < allowed ? budget : allowed;
}

// A team gets a task for each of its ranks, if that leaves as many for the others that wait.
static int batch_size(const Crew *crew, double tasks) {
    double posts = crew->size, team = crew->roster.ranks_per_post;
    double least = clamp(tasks / (1 + crew->idle.count + crew->starving), 1, team);
    double most = team > 1 ? TASKS_PER_TEAM_RANK * team
                           : clamp(posts / POSTS_PER_BATCHED_TASK, 1, LARGEST_BATCH);
    return (int)clamp(tasks / (2 * posts), least, most);
}

TaskList next_tasks(Leader *leader) {
    Pool *pool = &leader->ledger->pool;
    TaskList tasks = {0};
    for (int left = batch_size(&leader->crew, pool->heap.count); left > 0; left--)
        PUSH(tasks, pool_take(pool));
    return tasks;
}

// Lessons change ever more slowly, so they go out anew only when the run has grown by a share.
static void issue_lessons(Leader *leader) {
    int64_t nodes = nodes_done(leader);
    if (!leader->job->method->learns || nodes < leader->next_lessons)
        return;
    crew_issue_lessons(&leader->crew, &leader->runner.host.lessons);
    leader->next_lessons = nodes + nodes / GROWTH_PER_LESSONS + 1;
}

static int requests_wanted(const Leader *leader, int hungry) {
    const Crew *crew = &leader->crew;
    if (leader->owes_work)
        return 1 + crew->size / POSTS_PER_OWED_REQUEST;
    int posts = crew->roster.ranks_per_post > 1 ? TEAMS_PER_REQUEST : POSTS_PER_REQUEST;
    return (int)lesser(hungry, 1 + (double)crew->size / posts);
}

void ask_for_work(Leader *leader, int hungry) {
    Crew *crew = &leader->crew;
    int wanted = requests_wanted(leader, hungry);
    for (int post; crew->asked_back < wanted && (post = crew_pick_to_ask_back(crew)) >= 0;) {
        if (post == OWN_POST)
            runner_order(&leader->runner, ORDER_HAND_BACK);
        else
            crew_send(crew, post, TAG_HAND_BACK, (Bytes){0});
    }
}

void dispatch(Leader *leader) {
    Crew *crew = &leader->crew;
    const Pool *pool = &leader->ledger->pool;
    if (leader->discarding) {
        if (crew->busy)
            return;
        leader->discarding = false;
        leader->next_lessons = 0; // the new tree starts with all that the old one taught
    }
    if (!leader->stopping && pool->heap.count <= crew->size)
        leader->planning = ledger_plan(leader->ledger, crew->size, crew->held);
    // An idle leader that searches keeps one task for itself.
    int reserved = leader->searches && !crew->posts[OWN_POST].count;
    int plenty = crew->size * crew->roster.ranks_per_post / 2;
    for (int64_t budget; pool->heap.count > reserved && (budget = next_budget(leader)) > 0;) {
        int post = crew_take_worker(crew, pool->heap.count > plenty);
        if (post < 0)
            break;
        issue_lessons(leader);
        TaskList tasks = next_tasks(leader);
        crew_assign(crew, post, &tasks, budget);
        task_list_free(&tasks);
    }
    if (!pool->heap.count && !leader->stopping && !leader->planning)
        ask_for_work(leader, crew->idle.count + crew->starving + reserved);
}
