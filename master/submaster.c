// A sub-master. It keeps its team busy from a pool of its own, and to the master it is one large
// worker whose reports also list the tasks that it keeps. So the master's books stay whole.
#include "base/clock.h"
#include "master/scheduler.h"

// New tasks show that the master has read the last report. Without them the next one is put off,
// so that reports cannot pile up before a master that is behind.
enum { BUDGETS_WITHOUT_SUPPLY = 8 };
// A team starves when more than one rank in so many is idle.
enum { RANKS_PER_IDLE_RANK = 4 };

typedef struct {
    Scheduler scheduler; // first, so that the scheduler's address is the sub-master's
    Ledger ledger;
    int unanswered;     // assignments that the next report ends; the tasks last kept count as one
    bool supplied;      // with tasks, since the latest report
    bool said_starving; // in the latest report
    int64_t budget;
    Counters reported;
    bool dismissed, told_of_signal;
    double next_heartbeat;
} Submaster;

static Link *link_of(const Submaster *submaster) {
    return submaster->scheduler.workers.link;
}

static int64_t unreported_nodes(const Submaster *submaster) {
    return submaster->ledger.counters.of[COUNT_NODES] - submaster->reported.of[COUNT_NODES];
}

// Every other one in the pool's order, so that both sides get their share of the promising ones.
static TaskList give_up_half(Pool *pool) {
    TaskList given = {0}, kept = {0};
    while (pool->heap.count)
        if (given.count == kept.count)
            PUSH(given, pool_take(pool));
        else
            PUSH(kept, pool_take(pool));
    while (kept.count)
        pool_add(pool, kept.at[--kept.count]);
    free(kept.at);
    return given;
}

static void pack_kept(const Submaster *submaster, Bytes *bytes) {
    TaskList kept = workers_borrow_tasks(&submaster->scheduler.workers);
    for (int e = 0; e < submaster->ledger.pool.heap.count; e++)
        PUSH(kept, submaster->ledger.pool.heap.at[e].task);
    HeldAssignment assignment = held_assignment_of(&kept, 0);
    held_assignment_pack(&assignment, bytes);
    free(assignment.packed.data);
    free(kept.at);
}

static TaskList give_up_all(Pool *pool) {
    TaskList given = {0};
    while (pool->heap.count)
        PUSH(given, pool_take(pool));
    return given;
}

static bool is_starving(const Submaster *submaster) {
    const Workers *workers = &submaster->scheduler.workers;
    return !submaster->ledger.pool.heap.count &&
           RANKS_PER_IDLE_RANK * workers->idle.count > workers->size;
}

static void report_up(Submaster *submaster, TaskList given) {
    Scheduler *scheduler = &submaster->scheduler;
    TaskReport report = {.closed_bound = submaster->ledger.closed_bound, .spawned = given};
    for (int c = 0; c < COUNTER_COUNT; c++)
        report.counters.of[c] = submaster->ledger.counters.of[c] - submaster->reported.of[c];
    Bytes bytes = {0};
    heartbeat_pack(workers_heartbeat(&scheduler->workers), &bytes);
    bytes_put_int(&bytes, submaster->unanswered);
    submaster->said_starving = is_starving(submaster);
    bytes_put_int(&bytes, submaster->said_starving);
    pack_kept(submaster, &bytes);
    send_report(link_of(submaster), MASTER_RANK, TAG_TEAM_REPORT, bytes, report,
                &scheduler->runner.host.lessons);
    submaster->reported = submaster->ledger.counters;
    submaster->unanswered = scheduler_has_work(scheduler);
    submaster->supplied = scheduler->owes_work = false;
}

// Tasks that have only just come are not given back: they would go round for ever.
static bool should_share(const Submaster *submaster) {
    int64_t nodes = unreported_nodes(submaster);
    return nodes >= submaster->budget * (submaster->supplied ? 1 : BUDGETS_WITHOUT_SUPPLY) ||
           (submaster->scheduler.owes_work && nodes && submaster->ledger.pool.heap.count);
}

static bool wants_tasks(const Submaster *submaster) {
    bool ran_out = submaster->supplied && !submaster->ledger.pool.heap.count;
    bool began_to_starve = !submaster->said_starving && is_starving(submaster);
    return !scheduler_has_work(&submaster->scheduler) ||
           (unreported_nodes(submaster) && (ran_out || began_to_starve));
}

static void report_if_due(Submaster *submaster) {
    if (!submaster->unanswered || submaster->dismissed)
        return;
    if (submaster->scheduler.stopping && !submaster->scheduler.workers.busy)
        report_up(submaster, give_up_all(&submaster->ledger.pool));
    else if (should_share(submaster))
        report_up(submaster, give_up_half(&submaster->ledger.pool));
    else if (wants_tasks(submaster))
        report_up(submaster, (TaskList){0});
}

static void learn_incumbent(Submaster *submaster, double value) {
    if (ledger_learn_value(&submaster->ledger, value))
        scheduler_note_incumbent(&submaster->scheduler);
}

static void accept_assignment(Submaster *submaster, ByteReader *reader) {
    Assignment assignment = assignment_unpack(reader, &submaster->scheduler.runner.host.lessons);
    learn_incumbent(submaster, assignment.incumbent);
    for (int t = 0; t < assignment.tasks.count; t++)
        ledger_add_task(&submaster->ledger, assignment.tasks.at[t]);
    free(assignment.tasks.at);
    if (assignment.with_lessons)
        submaster->scheduler.next_lessons = 0;
    submaster->budget = assignment.budget;
    submaster->unanswered++;
    submaster->supplied = true;
}

// A worker may be slow to stop, so what the others have done goes up at once.
static void stop(Submaster *submaster) {
    scheduler_stop(&submaster->scheduler);
    if (submaster->unanswered)
        report_up(submaster, (TaskList){0});
}

// A short pool holds only scraps. The large subtrees are the ones that the workers are in.
static void owe_work(Submaster *submaster) {
    Scheduler *scheduler = &submaster->scheduler;
    scheduler->owes_work = submaster->unanswered > 0;
    if (scheduler->owes_work && submaster->ledger.pool.heap.count < scheduler->workers.size)
        ask_for_work(scheduler, 0);
}

static void pass_up(Submaster *submaster, const Message *message) {
    Bytes bytes = {0};
    bytes_put_raw(&bytes, message->bytes.data, message->bytes.size);
    link_send(link_of(submaster), MASTER_RANK, message->tag, bytes);
}

static void on_message(Scheduler *scheduler, const Message *message) {
    Submaster *submaster = (Submaster *)scheduler;
    ByteReader reader = bytes_reader(&message->bytes);
    if (submaster->dismissed)
        return;
    if (message->tag == TAG_ASSIGN)
        accept_assignment(submaster, &reader);
    else if (message->tag == TAG_INCUMBENT)
        learn_incumbent(submaster, bytes_get_double(&reader));
    else if (message->tag == TAG_HAND_BACK)
        owe_work(submaster);
    else if (message->tag == TAG_RECALL)
        scheduler_discard_tree(scheduler);
    else if (message->tag == TAG_STOP)
        stop(submaster);
    else if (message->tag == TAG_FAILED || message->tag == TAG_SIGNALLED)
        pass_up(submaster, message);
    submaster->dismissed = message->tag == TAG_DISMISS;
    if (submaster->dismissed)
        scheduler_stop(scheduler);
    report_if_due(submaster);
}

static void on_incumbent(Scheduler *scheduler) {
    send_solution(scheduler->workers.link, MASTER_RANK, &scheduler->ledger->best,
                  scheduler->job->problem);
}

static void on_tick(Scheduler *scheduler, double now) {
    Submaster *submaster = (Submaster *)scheduler;
    pass_on_signal(scheduler->job, link_of(submaster), MASTER_RANK, &submaster->told_of_signal);
    report_if_due(submaster);
    dispatch(scheduler);
    if (now < submaster->next_heartbeat || !submaster->unanswered)
        return;
    submaster->next_heartbeat = now + HEARTBEAT_INTERVAL;
    Heartbeat heartbeat = scheduler_heartbeat(scheduler);
    heartbeat.nodes -= submaster->reported.of[COUNT_NODES];
    send_heartbeat(link_of(submaster), MASTER_RANK, heartbeat);
}

static const SchedulerHooks SUBMASTER_HOOKS = {on_message, on_incumbent, on_tick};

static void serve_team(void *self) {
    Submaster *submaster = self;
    Scheduler *scheduler = &submaster->scheduler;
    if (scheduler->searches)
        runner_prepare(&scheduler->runner);
    for (scheduler_serve(scheduler); !submaster->dismissed; scheduler_serve(scheduler))
        scheduler_step(scheduler);
}

// As for a worker, the master still holds the tasks, and the method's state is past repair.
static void report_failure(Submaster *submaster, const Error *error) {
    submaster->scheduler.runner.state = NULL;
    scheduler_stop(&submaster->scheduler);
    send_failure(link_of(submaster), MASTER_RANK, error);
    if (!submaster->dismissed)
        await_dismissal(link_of(submaster));
}

void submaster_run(const Job *job, Link *link) {
    int teams = hierarchy_of(job, link_size(link), MASTER_RANK).workers - 1;
    Submaster submaster = {.ledger = ledger_new(job->problem, job->settings, job->method)};
    ledger_share_memory(&submaster.ledger, TEAMS_SHARE_OF_MEMORY / teams);
    scheduler_init(&submaster.scheduler, &SUBMASTER_HOOKS, job, &submaster.ledger, link);
    Error error;
    if (!run_guarded(serve_team, &submaster, &error))
        report_failure(&submaster, &error);
    scheduler_free(&submaster.scheduler);
    link_send(link, MASTER_RANK, TAG_FAREWELL, (Bytes){0});
}
