#include "master/scheduler.h"

#include "base/clock.h"
#include "base/numeric.h"

#include <math.h>

// With more workers than this, a scheduler that searched would keep too many waiting.
enum { MOST_WORKERS_OF_A_SEARCHING_MASTER = 16 };
static const double SERVE_INTERVAL = 5e-5, IDLE_WAIT = 0.01;

void scheduler_stop(Scheduler *scheduler) {
    if (scheduler->stopping)
        return;
    scheduler->stopping = true;
    runner_order(&scheduler->runner, ORDER_STOP);
    workers_tell_all(&scheduler->workers, TAG_STOP);
}

void scheduler_discard_tree(Scheduler *scheduler) {
    scheduler->discarding = true;
    pool_prune(&scheduler->ledger->pool, -INFINITY);
    runner_end_budget(&scheduler->runner);
    workers_tell_all(&scheduler->workers, TAG_RECALL);
}

void scheduler_note_incumbent(Scheduler *scheduler) {
    const Ledger *ledger = scheduler->ledger;
    scheduler->workers.incumbent = ledger->best_value;
    scheduler->next_lessons = 0;
    runner_learn_incumbent(&scheduler->runner, ledger->best_value);
    if (ledger->best.point)
        runner_learn_solution(&scheduler->runner, &ledger->best);
}

static void publish(void *self, Solution solution) {
    Scheduler *scheduler = self;
    if (!ledger_add_solution(scheduler->ledger, solution))
        return;
    scheduler_note_incumbent(scheduler);
    scheduler->hooks->on_incumbent(scheduler);
}

static void book_report(Scheduler *scheduler, TaskReport report) {
    if (scheduler->discarding)
        task_list_free(&report.spawned);
    ledger_add_report(scheduler->ledger, report);
}

static void collect(Scheduler *scheduler, int worker, bool from_team, ByteReader *reader) {
    int answered = 1;
    bool starving = false;
    HeldAssignment kept = {0};
    if (from_team) {
        scheduler->workers.at[worker].heartbeat = heartbeat_unpack(reader);
        answered = bytes_get_index(reader, 3);
        starving = bytes_get_index(reader, 2);
        kept = held_assignment_unpack(reader);
    }
    TaskReport report = report_unpack(reader);
    workers_release(&scheduler->workers, worker, answered, kept);
    workers_note_starving(&scheduler->workers, worker, starving);
    book_report(scheduler, report);
    if (reader->left)
        lessons_add_news(&scheduler->runner.host.lessons, reader);
}

static void handle(Scheduler *scheduler, const Message *message) {
    ByteReader reader = bytes_reader(&message->bytes);
    int worker = hierarchy_index(&scheduler->workers.hierarchy, message->source);
    if (message->tag == TAG_SOLUTION)
        publish(scheduler, solution_unpack(&reader, scheduler->job->problem));
    else if (message->tag == TAG_REPORT || message->tag == TAG_TEAM_REPORT)
        collect(scheduler, worker, message->tag == TAG_TEAM_REPORT, &reader);
    else if (message->tag == TAG_HEARTBEAT)
        scheduler->workers.at[worker].heartbeat = heartbeat_unpack(&reader);
    scheduler->hooks->on_message(scheduler, message);
}

void scheduler_serve(Scheduler *scheduler) {
    Message message;
    for (int left = scheduler->workers.size;
         left > 0 && link_receive(scheduler->workers.link, &message, 0); left--) {
        handle(scheduler, &message);
        dispatch(scheduler);
    }
    double now = clock_now();
    // After the waiting messages, so that a burst of better points costs one broadcast.
    workers_share_incumbent(&scheduler->workers, now);
    scheduler->hooks->on_tick(scheduler, now);
}

static void serve_in_task(void *self) {
    scheduler_serve(self);
}

static void run_own_tasks(Scheduler *scheduler, int64_t budget) {
    TaskList tasks = next_tasks(scheduler);
    workers_assign(&scheduler->workers, SELF, &tasks, budget);
    double start = clock_now();
    TaskReport report = runner_run(&scheduler->runner, &tasks, budget);
    scheduler->waited += clock_now() - start;
    task_list_free(&tasks);
    workers_release(&scheduler->workers, SELF, 1, (HeldAssignment){0});
    book_report(scheduler, report);
}

static void await_message(Scheduler *scheduler) {
    Message message;
    double start = clock_now();
    bool received =
        link_receive(scheduler->workers.link, &message, scheduler->planning ? 0 : IDLE_WAIT);
    scheduler->waited += clock_now() - start;
    if (received)
        handle(scheduler, &message);
}

void scheduler_step(Scheduler *scheduler) {
    int64_t budget = scheduler->searches ? next_budget(scheduler) : 0;
    if (budget > 0)
        run_own_tasks(scheduler, budget);
    else
        await_message(scheduler);
}

bool scheduler_has_work(const Scheduler *scheduler) {
    return scheduler->workers.busy || scheduler->ledger->pool.heap.count || scheduler->planning;
}

double scheduler_bound(const Scheduler *scheduler) {
    return lesser(ledger_bound(scheduler->ledger), workers_bound(&scheduler->workers));
}

Heartbeat scheduler_heartbeat(const Scheduler *scheduler) {
    Heartbeat heartbeat = workers_heartbeat(&scheduler->workers);
    heartbeat.nodes +=
        scheduler->ledger->counters.of[COUNT_NODES] + runner_nodes(&scheduler->runner);
    return heartbeat;
}

void scheduler_init(Scheduler *scheduler, const SchedulerHooks *hooks, const Job *job,
                    Ledger *ledger, Link *link) {
    Hierarchy hierarchy = hierarchy_of(job, link_size(link), link_rank(link));
    *scheduler = (Scheduler){.hooks = hooks,
                             .job = job,
                             .ledger = ledger,
                             .searches = hierarchy.workers <= MOST_WORKERS_OF_A_SEARCHING_MASTER &&
                                         hierarchy.ranks_per_worker == 1};
    workers_init(&scheduler->workers, link, hierarchy);
    runner_init(&scheduler->runner, job,
                (RankHooks){scheduler, serve_in_task, SERVE_INTERVAL, publish});
}

void scheduler_free(Scheduler *scheduler) {
    workers_dismiss(&scheduler->workers);
    workers_free(&scheduler->workers);
    runner_free(&scheduler->runner);
    ledger_free(scheduler->ledger);
}
