#include "master/master.h"

#include "base/clock.h"
#include "base/numeric.h"
#include "master/crew.h"

#include <math.h>

enum {
    // With more ranks than this, a master that searched would keep too many waiting.
    MOST_RANKS_WITH_SEARCHING_MASTER = 16,
    LEAST_BUDGET = 100,
    MOST_BUDGET = 20000,
    BUDGETS_PER_RANK_SO_FAR = 8,
};
static const double PROGRESS_INTERVAL = 1, IMPROVEMENT_INTERVAL = 0.1;
static const double IDLE_WAIT = 0.01;
// How long a stopping run waits for reports. Without them its bound is weaker, but still valid.
static const double STOP_GRACE = 0.3;

typedef struct {
    const Job *job;
    const Observer *observer;
    Ledger ledger;
    Crew crew;
    Runner runner;
    bool searches, improved;
    bool planning; // the director has more to say
    StopReason stop;
    double started, stopped, last_progress;
} Master;

static void stop(Master *master, StopReason reason) {
    if (master->stop)
        return;
    master->stop = reason;
    master->stopped = clock_now();
    runner_order(&master->runner, ORDER_STOP);
    crew_tell_workers(&master->crew, TAG_STOP, 0);
}

static void publish(void *self, Solution solution) {
    Master *master = self;
    if (!ledger_add_solution(&master->ledger, solution))
        return;
    master->improved = true;
    runner_learn_incumbent(&master->runner, master->ledger.best_value);
    crew_tell_workers(&master->crew, TAG_INCUMBENT, master->ledger.best_value);
}

static void collect(Master *master, int rank, TaskReport report) {
    free(crew_release(&master->crew, rank).payload.data);
    ledger_add_report(&master->ledger, report);
}

static void handle(Master *master, const Message *message) {
    ByteReader reader = bytes_reader(&message->bytes);
    if (message->tag == TAG_SOLUTION)
        publish(master, solution_unpack(&reader, master->job->problem));
    else if (message->tag == TAG_REPORT)
        collect(master, message->source, report_unpack(&reader));
    else if (message->tag == TAG_HEARTBEAT)
        master->crew.posts[message->source].nodes = bytes_get_int(&reader);
    else if (message->tag == TAG_SIGNALLED)
        stop(master, STOP_SIGNAL);
}

// Small at first, so that the best bound steers the search, and larger as the tree proves large.
// 0 if no task can start now.
static int64_t next_budget(const Master *master) {
    if (master->stop || !master->ledger.pool.heap.count)
        return 0;
    int64_t nodes = master->ledger.counters.of[COUNT_NODES];
    int64_t allowed = master->job->settings->node_limit - nodes - master->crew.budgeted;
    int64_t budget = (int64_t)clamp((double)nodes / (BUDGETS_PER_RANK_SO_FAR * master->crew.size),
                                    LEAST_BUDGET, MOST_BUDGET);
    return budget < allowed ? budget : allowed;
}

static void dispatch(Master *master) {
    Crew *crew = &master->crew;
    if (!master->stop && master->ledger.pool.heap.count <= crew->size)
        master->planning = ledger_plan(&master->ledger, crew->size, crew->busy);
    // An idle master that searches keeps one task for itself.
    int reserved = master->searches && !crew->posts[MASTER_RANK].busy;
    for (int64_t budget; crew->idle.count && master->ledger.pool.heap.count > reserved &&
                         (budget = next_budget(master)) > 0;)
        crew_assign_idle_worker(crew, pool_take(&master->ledger.pool), budget);
    int hungry = master->ledger.pool.heap.count || master->stop ? 0 : crew->idle.count + reserved;
    for (int rank; crew->asked_back < hungry && (rank = crew_pick_to_ask_back(crew)) >= 0;) {
        if (rank == MASTER_RANK)
            runner_order(&master->runner, ORDER_HAND_BACK);
        else
            link_send(crew->link, rank, TAG_HAND_BACK, (Bytes){0});
    }
}

static void report_progress(Master *master, double now) {
    const Ledger *ledger = &master->ledger;
    Sense sense = master->job->problem->objective[LEADER].sense;
    Progress progress = {.seconds = now - master->started,
                         .nodes = ledger->counters.of[COUNT_NODES] + runner_nodes(&master->runner) +
                                  crew_unreported_nodes(&master->crew),
                         .open = ledger->pool.heap.count + master->crew.busy,
                         .bound = sense * fmin(ledger_bound(ledger), crew_bound(&master->crew)),
                         .incumbent = sense * ledger->best_value,
                         .busy_ranks = master->crew.busy,
                         .ranks = master->crew.size};
    if (master->observer->progress)
        master->observer->progress(master->job->user, &progress, master->improved);
    master->improved = false;
    master->last_progress = now;
}

static void watch_limits(Master *master, double now) {
    const Job *job = master->job;
    if (job->cancelled(job->user))
        stop(master, STOP_SIGNAL);
    if (now - master->started >= job->settings->time_limit)
        stop(master, STOP_TIME);
    if (master->ledger.counters.of[COUNT_NODES] >= job->settings->node_limit)
        stop(master, STOP_NODES);
}

static void serve(void *self) {
    Master *master = self;
    Message message;
    for (int left = master->crew.size; left > 0 && link_receive(master->crew.link, &message, 0);
         left--) {
        handle(master, &message);
        dispatch(master);
    }
    double now = clock_now();
    watch_limits(master, now);
    dispatch(master);
    if (now - master->last_progress >=
        (master->improved ? IMPROVEMENT_INTERVAL : PROGRESS_INTERVAL))
        report_progress(master, now);
}

static void run_own_task(Master *master, int64_t budget) {
    Task task = pool_take(&master->ledger.pool);
    crew_hold(&master->crew, MASTER_RANK, task, budget);
    collect(master, MASTER_RANK, runner_run(&master->runner, &task, budget));
}

static bool is_over(const Master *master) {
    if (master->stop)
        return !master->crew.busy || clock_now() - master->stopped > STOP_GRACE;
    return !master->crew.busy && !master->ledger.pool.heap.count && !master->planning;
}

static void schedule(Master *master) {
    for (serve(master); !is_over(master); serve(master)) {
        Message message;
        int64_t budget = master->searches ? next_budget(master) : 0;
        if (budget > 0)
            run_own_task(master, budget);
        else if (link_receive(master->crew.link, &message, master->planning ? 0 : IDLE_WAIT))
            handle(master, &message);
    }
    master->ledger.counters.of[COUNT_NODES] += crew_unreported_nodes(&master->crew);
    for (int rank = 0; rank < master->crew.size; rank++)
        if (master->crew.posts[rank].busy)
            ledger_add_task(&master->ledger, crew_release(&master->crew, rank));
}

Result master_run(const Job *job, Link *link, const Observer *observer, double started) {
    Master master = {.job = job,
                     .observer = observer,
                     .ledger = ledger_new(job->problem, job->settings, job->method),
                     .crew = crew_new(link),
                     .searches = link_size(link) <= MOST_RANKS_WITH_SEARCHING_MASTER,
                     .started = started,
                     .last_progress = started - IMPROVEMENT_INTERVAL};
    runner_init(&master.runner, job, (RankHooks){&master, serve, publish});

    schedule(&master);
    report_progress(&master, clock_now());
    Result result = ledger_conclude(&master.ledger, master.stop);

    result.ranks = master.crew.size;
    result.seconds = clock_now() - started;
    if (observer->finished)
        observer->finished(job->user, &result);

    crew_dismiss(&master.crew);
    crew_free(&master.crew);
    runner_free(&master.runner);
    ledger_free(&master.ledger);
    return result;
}
