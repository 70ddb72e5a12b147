#include "enum/tree/neighbourhood.h"

#include "base/hash.h"
#include "base/numeric.h"
#include "enum/tree/pseudocosts.h"

enum {
    SMALL_TREE = 5000, // nodes; a search that ends sooner would only be slowed
    MOST_NODES = 30,
    NODES_PER_ENTRY = 3, // what the solve from the root costs
    NODES_AFTER_SUCCESS = 100,
};
// The allowance for each node of the tree. It starts to fall after PATIENCE nodes without a gain.
static const double EFFORT = 0.15, PATIENCE = 50000;
static const double FIRST_FREED = 0.3, LEAST_FREED = 0.01, FIRST_STEP = 0.3, LEAST_STEP = 0.05;
static const double TIGHT = 1e-7;

// One that the root's solution has the other way is twice as likely to be freed.
static void keep_inequalities(Relaxation *relaxation, double freed, Random *random, Path *path) {
    const double *root = lp_values(relaxation->lp);
    for (int i = 0; i < relaxation->inequalities.count; i++) {
        const Slack *slack = &relaxation->inequalities.at[i];
        bool tight =
            relaxation_slack_at(relaxation, slack, relaxation->host->lessons.point) <= TIGHT;
        bool disputed = tight != (slack_at(slack, root) <= TIGHT);
        if (random_unit(random) >= (1 + disputed) * freed)
            PUSH(*path, (Decision){tight ? DECIDE_TIGHT : DECIDE_SLACK, i, 0});
    }
}

static void keep_integers(const Relaxation *relaxation, double freed, Random *random, Path *path) {
    for (int n = 0; n < relaxation->integers.count; n++) {
        int j = relaxation->integers.at[n];
        if (random_unit(random) < freed)
            continue;
        PUSH(*path, (Decision){DECIDE_AT_MOST, j, relaxation->host->lessons.point[j]});
        PUSH(*path, (Decision){DECIDE_AT_LEAST, j, relaxation->host->lessons.point[j]});
    }
}

static Task draw_neighbourhood(Relaxation *relaxation, double freed, Random *random) {
    Path path = {0};
    keep_inequalities(relaxation, freed, random, &path);
    keep_integers(relaxation, freed, random, &path);
    Task task = {-INFINITY, path_pack(&path, relaxation), 0};
    free(path.at);
    return task;
}

// The tree covers these nodes again, so what could not be settled here leaves no mark on the proof.
static bool search_off_tree(Search *search, const Task *task) {
    TaskReport *report = &search->tree.host->report, before = *report;
    search->off_tree = true;
    bool finished = search_try(search, task, MOST_NODES);
    search->off_tree = false;
    report->closed_bound = before.closed_bound;
    for (Counter c = COUNT_UNRESOLVED; c <= COUNT_UNPROVEN; c++)
        report->counters.of[c] = before.counters.of[c];
    return finished;
}

// Towards the size at which half of the searches finish.
static void adapt_size(Neighbourhoods *near, bool finished) {
    double step = greater(FIRST_STEP / sqrt(++near->searches), LEAST_STEP);
    near->widening = clamp(near->widening + (finished ? step : -step),
                           log(LEAST_FREED / FIRST_FREED), -log(FIRST_FREED));
}

static void search_once(Neighbourhoods *near, Search *search, Random *random) {
    Relaxation *relaxation = search->relaxation;
    int64_t nodes = search->nodes, found = relaxation->host->report.counters.of[COUNT_VERIFIED];
    Task task = draw_neighbourhood(relaxation, FIRST_FREED * exp(near->widening), random);
    adapt_size(near, search_off_tree(search, &task));
    free(task.payload.data);
    near->allowance -= (double)(search->nodes - nodes + NODES_PER_ENTRY);
    // One better point often leads to the next.
    if (relaxation->host->report.counters.of[COUNT_VERIFIED] > found)
        near->allowance = greater(near->allowance, NODES_AFTER_SUCCESS);
}

void neighbourhoods_search(Neighbourhoods *near, Search *search, const Task *next) {
    TaskHost *host = search->relaxation->host;
    Random random = {hash_bytes(next->payload.data, next->payload.size) ^
                     (uint64_t)(search->settings->seed + near->searches)};
    while (near->allowance > 0 && host->poll(host) == ORDER_CONTINUE)
        search_once(near, search, &random);
}

// The longer the best point has stood, the more likely it is the optimum. That is measured in the
// nodes of all ranks, so that many spend no more than one would.
void neighbourhoods_earn(Neighbourhoods *near, const Search *search, int64_t nodes) {
    const Lessons *lessons = &search->tree.host->lessons;
    double size = pseudocosts_count(search->relaxation);
    if (!lessons->point || size < SMALL_TREE)
        return;
    if (lessons->value != near->best_value || near->best_since == 0) {
        near->best_value = lessons->value;
        near->best_since = size;
    }
    near->allowance += (double)nodes * EFFORT / sqrt(1 + (size - near->best_since) / PATIENCE);
}
