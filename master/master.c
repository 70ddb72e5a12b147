#include "base/clock.h"
#include "base/numeric.h"
#include "master/master_private.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    // With more ranks than this, a master that searched would keep too many waiting.
    MOST_RANKS_WITH_SEARCHING_MASTER = 16,
    // Given up after a failed allocation, so that the result can still be written.
    RESERVE_BYTES = 1 << 20,
    RESERVE_BYTES_PER_NAME = 400,
};
static const double SERVE_INTERVAL = 5e-5, IDLE_WAIT = 0.01;
static const double PROGRESS_SHARE = 0.03, SHORTEST_PROGRESS = 1e-3, LONGEST_PROGRESS = 0.25;
// How long a stopping run waits for reports. Without them its bound is weaker, but still valid.
static const double STOP_GRACE = 0.3;

static void stop(Master *master, StopReason reason) {
    if (master->stop)
        return;
    master->stop = reason;
    master->stopped = clock_now();
    runner_order(&master->runner, ORDER_STOP);
    crew_tell_workers(&master->crew, TAG_STOP);
}

static StopReason note_failure(Master *master, const char *cause) {
    snprintf(master->failure, sizeof master->failure, "%.250s", cause);
    return strstr(cause, "memory") ? STOP_MEMORY : STOP_ERROR;
}

static void note_incumbent(Master *master) {
    master->improved = true;
    master->crew.incumbent = master->ledger->best_value;
    master->next_lessons = 0;
    runner_learn_solution(&master->runner, &master->ledger->best);
}

static void publish(void *self, Solution solution) {
    Master *master = self;
    if (ledger_add_solution(master->ledger, solution))
        note_incumbent(master);
}

static void collect(Master *master, int rank, TaskReport report) {
    TaskList done = crew_release(&master->crew, rank);
    task_list_free(&done);
    ledger_add_report(master->ledger, report);
}

static void handle(Master *master, const Message *message) {
    ByteReader reader = bytes_reader(&message->bytes);
    if (message->tag == TAG_SOLUTION) {
        publish(master, solution_unpack(&reader, master->job->problem));
    } else if (message->tag == TAG_REPORT) {
        collect(master, message->source, report_unpack(&reader));
        if (reader.left)
            lessons_add_news(&master->runner.host.lessons, &reader);
    } else if (message->tag == TAG_HEARTBEAT) {
        master->crew.posts[message->source].nodes = bytes_get_int(&reader);
    } else if (message->tag == TAG_FAILED) {
        char *cause = bytes_get_string(&reader);
        stop(master, note_failure(master, cause));
        free(cause);
    } else if (message->tag == TAG_SIGNALLED) {
        stop(master, STOP_SIGNAL);
    }
}

static double overall_bound(const Master *master) {
    double bound = ledger_bound(master->ledger);
    TaskList held = crew_borrow_tasks(&master->crew);
    for (int t = 0; t < held.count; t++)
        bound = lesser(bound, held.at[t].bound);
    free(held.at);
    return bound;
}

static void report_progress(Master *master, double now) {
    const Ledger *ledger = master->ledger;
    Sense sense = master->job->problem->objective[LEADER].sense;
    master->last_bound =
        lesser(greater(master->last_bound, overall_bound(master)), ledger->best_value);
    Progress progress = {.seconds = now - master->started,
                         .nodes = ledger->counters.of[COUNT_NODES] + runner_nodes(&master->runner) +
                                  crew_unreported_nodes(&master->crew),
                         .open = ledger->pool.heap.count + master->crew.held,
                         .bound = sense * master->last_bound,
                         .incumbent = sense * ledger->best_value,
                         .busy_ranks = master->crew.busy,
                         .ranks = master->crew.size};
    if (master->observer->progress)
        master->observer->progress(master->observer->self, &progress, master->improved);
    master->improved = false;
    master->next_progress =
        now + clamp(PROGRESS_SHARE * progress.seconds, SHORTEST_PROGRESS, LONGEST_PROGRESS);
}

static void save(Master *master) {
    if (!master->observer->save)
        return;
    TaskList held = crew_borrow_tasks(&master->crew);
    master->observer->save(master->observer->self, master->ledger, &held);
    free(held.at);
    master->last_save = clock_now();
}

static void watch_limits(Master *master, double now) {
    const Settings *settings = master->job->settings;
    if (master->job->cancelled(master->job->user))
        stop(master, STOP_SIGNAL);
    if (now - master->started >= settings->time_limit)
        stop(master, STOP_TIME);
    if (nodes_left(master) <= 0)
        stop(master, STOP_NODES);
    if (settings->memory_limit > 0 && master->ledger->pool.bytes > settings->memory_limit)
        stop(master, STOP_MEMORY);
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
    // After the waiting messages, so that a burst of better points costs one broadcast.
    crew_share_incumbent(&master->crew, now);
    watch_limits(master, now);
    dispatch(master);
    if (master->improved || now >= master->next_progress)
        report_progress(master, now);
    if (!master->stop && now - master->last_save >= master->observer->save_interval)
        save(master);
}

static void run_own_tasks(Master *master, int64_t budget) {
    TaskList tasks = next_tasks(master);
    crew_assign(&master->crew, MASTER_RANK, tasks, budget);
    double start = clock_now();
    TaskReport report = runner_run(&master->runner, &tasks, budget);
    master->waited += clock_now() - start;
    collect(master, MASTER_RANK, report);
}

static void await_message(Master *master) {
    Message message;
    double start = clock_now();
    bool received = link_receive(master->crew.link, &message, master->planning ? 0 : IDLE_WAIT);
    master->waited += clock_now() - start;
    if (received)
        handle(master, &message);
}

static bool is_over(const Master *master) {
    if (master->stop)
        return !master->crew.busy || clock_now() - master->stopped > STOP_GRACE;
    return !master->crew.busy && !master->ledger->pool.heap.count && !master->planning;
}

static void schedule(void *self) {
    Master *master = self;
    if (master->ledger->best.point)
        note_incumbent(master);
    for (serve(master); !is_over(master); serve(master)) {
        int64_t budget = master->searches ? next_budget(master) : 0;
        if (budget > 0)
            run_own_tasks(master, budget);
        else
            await_message(master);
    }
    master->ledger->counters.of[COUNT_MASTER_MICROSECONDS] +=
        llround(1e6 * (clock_now() - master->entered - master->waited));
    report_progress(master, clock_now());
    save(master);
}

// After a failure here the books may be half written, so only the latest bound is trusted, and the
// method's state is not touched again.
static void schedule_guarded(Master *master) {
    const Problem *problem = master->job->problem;
    void *volatile reserve =
        malloc(RESERVE_BYTES +
               RESERVE_BYTES_PER_NAME * (size_t)(problem->variables.count + problem->rows.count));
    Error error;
    bool sound = run_guarded(schedule, master, &error);
    free(reserve);
    if (sound)
        return;
    master->stop = note_failure(master, error.text);
    master->ledger->director = NULL;
    master->runner.state = NULL;
}

Result master_run(const Job *job, Ledger *ledger, Link *link, const Observer *observer,
                  double started, int64_t earlier_nodes) {
    double now = clock_now();
    Master master = {.job = job,
                     .observer = observer,
                     .ledger = ledger,

                     .searches = link_size(link) <= MOST_RANKS_WITH_SEARCHING_MASTER,
                     .earlier_nodes = earlier_nodes,
                     .started = started,
                     .entered = now,
                     .last_save = now,
                     .last_bound = -INFINITY};
    crew_init(&master.crew, link);
    runner_init(&master.runner, job, (RankHooks){&master, serve, SERVE_INTERVAL, publish});
    schedule_guarded(&master);
    Result result = ledger_conclude(ledger, master.last_bound, master.stop);
    result.ranks = master.crew.size;
    result.seconds = clock_now() - started;
    memcpy(result.failure, master.failure, sizeof result.failure);
    if (observer->finished)
        observer->finished(observer->self, &result);

    crew_dismiss(&master.crew);
    crew_free(&master.crew);
    runner_free(&master.runner);
    ledger_free(ledger);
    return result;
}
