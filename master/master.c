#include "master/master.h"

#include "base/clock.h"
#include "base/numeric.h"
#include "master/scheduler.h"
#include "worker/worker.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    // Given up after a failed allocation, so that the result can still be written.
    RESERVE_BYTES = 1 << 20,
    RESERVE_BYTES_PER_NAME = 400,
};
static const double PROGRESS_SHARE = 0.03, SHORTEST_PROGRESS = 1e-3, LONGEST_PROGRESS = 0.25;
// How long a stopping run waits for reports. Without them its bound is weaker, but still valid.
static const double STOP_GRACE = 0.3;

typedef struct {
    Scheduler scheduler; // first, so that the scheduler's address is the master's
    const Observer *observer;
    bool improved;
    StopReason stop;
    char failure[256];
    double started, entered, stopped, next_progress, last_save;
    int64_t restart_at; // nodes
    double last_bound;  // proven, as of the latest progress
} Master;

static void stop(Master *master, StopReason reason) {
    if (master->stop)
        return;
    master->stop = reason;
    master->stopped = clock_now();
    scheduler_stop(&master->scheduler);
}

static StopReason note_failure(Master *master, const Error *error) {
    snprintf(master->failure, sizeof master->failure, "%.250s", error->text);
    return error->kind == ERROR_MEMORY ? STOP_MEMORY : STOP_ERROR;
}

static void on_incumbent(Scheduler *scheduler) {
    ((Master *)scheduler)->improved = true;
}

static void on_message(Scheduler *scheduler, const Message *message) {
    Master *master = (Master *)scheduler;
    if (message->tag == TAG_FAILED) {
        ByteReader reader = bytes_reader(&message->bytes);
        Error error = failure_unpack(&reader);
        stop(master, note_failure(master, &error));
    } else if (message->tag == TAG_SIGNALLED) {
        stop(master, STOP_SIGNAL);
    }
}

static void report_progress(Master *master, double now) {
    const Scheduler *scheduler = &master->scheduler;
    const Ledger *ledger = scheduler->ledger;
    Sense sense = scheduler->job->problem->objective.sense;
    master->last_bound =
        lesser(greater(master->last_bound, scheduler_bound(scheduler)), ledger->best_value);
    Heartbeat heartbeat = scheduler_heartbeat(scheduler);
    Progress progress = {.seconds = now - master->started,
                         .nodes = heartbeat.nodes,
                         .open = ledger->pool.heap.count + scheduler->workers.held,
                         .bound = sense * master->last_bound,
                         .incumbent = sense * ledger->best_value,
                         .busy_ranks = heartbeat.busy_ranks,
                         .ranks = link_size(scheduler->workers.link)};
    if (master->observer->progress)
        master->observer->progress(master->observer->self, &progress, master->improved);
    master->improved = false;
    master->next_progress =
        now + clamp(PROGRESS_SHARE * progress.seconds, SHORTEST_PROGRESS, LONGEST_PROGRESS);
}

static void save(Master *master) {
    if (!master->observer->save)
        return;
    TaskList held = workers_borrow_tasks(&master->scheduler.workers);
    master->observer->save(master->observer->self, master->scheduler.ledger, &held);
    free(held.at);
    master->last_save = clock_now();
}

static void watch_limits(Master *master, double now) {
    const Job *job = master->scheduler.job;
    const Settings *settings = job->settings;
    if (job->cancelled(job->user))
        stop(master, STOP_SIGNAL);
    if (now - master->started >= settings->time_limit)
        stop(master, STOP_TIME);
    if (nodes_left(&master->scheduler) <= 0)
        stop(master, STOP_NODES);
    if (!ledger_has_room(master->scheduler.ledger, 0))
        stop(master, STOP_MEMORY);
}

static void on_tick(Scheduler *scheduler, double now) {
    Master *master = (Master *)scheduler;
    watch_limits(master, now);
    if (!master->stop && scheduler->ledger->counters.of[COUNT_NODES] >= master->restart_at) {
        master->restart_at = INT64_MAX;
        restart_tree(scheduler);
    }
    dispatch(scheduler);
    if (master->improved || now >= master->next_progress)
        report_progress(master, now);
    if (!master->stop && now - master->last_save >= master->observer->save_interval)
        save(master);
}

static const SchedulerHooks MASTER_HOOKS = {on_message, on_incumbent, on_tick};

static bool is_over(const Master *master) {
    if (master->stop)
        return !master->scheduler.workers.busy || clock_now() - master->stopped > STOP_GRACE;
    return !scheduler_has_work(&master->scheduler);
}

static void schedule(void *self) {
    Master *master = self;
    Scheduler *scheduler = &master->scheduler;
    scheduler_note_incumbent(scheduler);
    master->improved = scheduler->ledger->best.point != NULL;
    for (scheduler_serve(scheduler); !is_over(master); scheduler_serve(scheduler))
        scheduler_step(scheduler);
    scheduler->ledger->counters.of[COUNT_MASTER_MICROSECONDS] +=
        llround(1e6 * (clock_now() - master->entered - scheduler->waited));
    report_progress(master, clock_now());
    save(master);
}

// After a failure here the books may be half written, so only the latest bound is trusted, and the
// method's state is not touched again.
static void schedule_guarded(Master *master) {
    const Problem *problem = master->scheduler.job->problem;
    void *volatile reserve =
        malloc(RESERVE_BYTES +
               RESERVE_BYTES_PER_NAME * (size_t)(problem->variables.count + problem->rows.count));
    Error error;
    bool sound = run_guarded(schedule, master, &error);
    free(reserve);
    if (sound)
        return;
    master->stop = note_failure(master, &error);
    master->scheduler.ledger->director = NULL;
    master->scheduler.runner.state = NULL;
}

Result master_run(const Job *job, Ledger *ledger, Link *link, const Observer *observer,
                  double started, int64_t earlier_nodes) {
    double now = clock_now();
    Master master = {.observer = observer,
                     .started = started,
                     .entered = now,
                     .last_save = now,
                     .last_bound = -INFINITY};
    scheduler_init(&master.scheduler, &MASTER_HOOKS, job, ledger, link);
    master.scheduler.earlier_nodes = earlier_nodes;
    master.restart_at = restart_point(&master.scheduler);
    if (master.scheduler.workers.hierarchy.ranks_per_worker > 1)
        ledger_share_memory(ledger, 1 - TEAMS_SHARE_OF_MEMORY);
    schedule_guarded(&master);
    Result result = ledger_conclude(ledger, master.last_bound, master.stop);
    result.ranks = link_size(link);
    result.seconds = clock_now() - started;
    memcpy(result.failure, master.failure, sizeof result.failure);
    if (observer->finished)
        observer->finished(observer->self, &result);
    scheduler_free(&master.scheduler);
    return result;
}

void master_assist(const Job *job, Link *link) {
    int ranks = link_size(link), rank = link_rank(link);
    if (hierarchy_of(job, ranks, rank).workers)
        submaster_run(job, link);
    else
        worker_run(job, link, hierarchy_master_of(job, ranks, rank));
}
