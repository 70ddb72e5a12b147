// A sub-master. It keeps its team busy from a pool of its own, and to the master it is one large
// worker whose reports also list the tasks that it keeps. So the master's books stay whole.
#include "base/clock.h"
#include "master/leader.h"

// New tasks show that the master has read the last report. Without them the next one is put off,
// so that reports cannot pile up before a master that is behind.
enum { BUDGETS_WITHOUT_SUPPLY = 8 };
// A team starves when more than one rank in so many is idle.
enum { RANKS_PER_IDLE_RANK = 4 };

typedef struct {
    Leader leader; // first, so that the leader's address is the foreman's
    Ledger ledger;
    int unanswered;     // assignments that the next report ends; the tasks last kept count as one
    bool supplied;      // with tasks, since the latest report
    bool said_starving; // in the latest report
    int64_t budget;
    Counters reported;
    bool dismissed, told_of_signal;
    double next_heartbeat;
} Foreman;

static Link *link_of(const Foreman *foreman) {
    return foreman->leader.crew.link;
}

static int64_t unreported_nodes(const Foreman *foreman) {
    return foreman->ledger.counters.of[COUNT_NODES] - foreman->reported.of[COUNT_NODES];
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

static void pack_kept(const Foreman *foreman, Bytes *bytes) {
    TaskList kept = crew_borrow_tasks(&foreman->leader.crew);
    for (int e = 0; e < foreman->ledger.pool.heap.count; e++)
        PUSH(kept, foreman->ledger.pool.heap.at[e].task);
    Loan loan = loan_of(&kept, 0);
    loan_pack(&loan, bytes);
    free(loan.packed.data);
    free(kept.at);
}

static TaskList give_up_all(Pool *pool) {
    TaskList given = {0};
    while (pool->heap.count)
        PUSH(given, pool_take(pool));
    return given;
}

static bool is_starving(const Foreman *foreman) {
    const Crew *crew = &foreman->leader.crew;
    return !foreman->ledger.pool.heap.count && RANKS_PER_IDLE_RANK * crew->idle.count > crew->size;
}

static void report_up(Foreman *foreman, TaskList given) {
    Leader *leader = &foreman->leader;
    TaskReport report = {.closed_bound = foreman->ledger.closed_bound, .spawned = given};
    for (int c = 0; c < COUNTER_COUNT; c++)
        report.counters.of[c] = foreman->ledger.counters.of[c] - foreman->reported.of[c];
    Bytes bytes = {0};
    pulse_pack(crew_pulse(&leader->crew), &bytes);
    bytes_put_int(&bytes, foreman->unanswered);
    foreman->said_starving = is_starving(foreman);
    bytes_put_int(&bytes, foreman->said_starving);
    pack_kept(foreman, &bytes);
    send_report(link_of(foreman), MASTER_RANK, TAG_TEAM_REPORT, bytes, report,
                &leader->runner.host.lessons);
    foreman->reported = foreman->ledger.counters;
    foreman->unanswered = leader_has_work(leader);
    foreman->supplied = leader->owes_work = false;
}

// Tasks that have only just come are not given back: they would go round for ever.
static bool should_share(const Foreman *foreman) {
    int64_t nodes = unreported_nodes(foreman);
    return nodes >= foreman->budget * (foreman->supplied ? 1 : BUDGETS_WITHOUT_SUPPLY) ||
           (foreman->leader.owes_work && nodes && foreman->ledger.pool.heap.count);
}

static bool wants_tasks(const Foreman *foreman) {
    bool ran_out = foreman->supplied && !foreman->ledger.pool.heap.count;
    bool began_to_starve = !foreman->said_starving && is_starving(foreman);
    return !leader_has_work(&foreman->leader) ||
           (unreported_nodes(foreman) && (ran_out || began_to_starve));
}

static void report_if_due(Foreman *foreman) {
    if (!foreman->unanswered || foreman->dismissed)
        return;
    if (foreman->leader.stopping && !foreman->leader.crew.busy)
        report_up(foreman, give_up_all(&foreman->ledger.pool));
    else if (should_share(foreman))
        report_up(foreman, give_up_half(&foreman->ledger.pool));
    else if (wants_tasks(foreman))
        report_up(foreman, (TaskList){0});
}

static void learn_incumbent(Foreman *foreman, double value) {
    if (ledger_learn_value(&foreman->ledger, value))
        leader_note_incumbent(&foreman->leader);
}

static void accept_assignment(Foreman *foreman, ByteReader *reader) {
    Assignment assignment = assignment_unpack(reader, &foreman->leader.runner.host.lessons);
    learn_incumbent(foreman, assignment.incumbent);
    for (int t = 0; t < assignment.tasks.count; t++)
        ledger_add_task(&foreman->ledger, assignment.tasks.at[t]);
    free(assignment.tasks.at);
    if (assignment.with_lessons)
        foreman->leader.next_lessons = 0;
    foreman->budget = assignment.budget;
    foreman->unanswered++;
    foreman->supplied = true;
}

// A worker may be slow to stop, so what the others have done goes up at once.
static void stop(Foreman *foreman) {
    leader_stop(&foreman->leader);
    if (foreman->unanswered)
        report_up(foreman, (TaskList){0});
}

// A short pool holds only scraps. The large subtrees are the ones that the workers are in.
static void owe_work(Foreman *foreman) {
    Leader *leader = &foreman->leader;
    leader->owes_work = foreman->unanswered > 0;
    if (leader->owes_work && foreman->ledger.pool.heap.count < leader->crew.size)
        ask_for_work(leader, 0);
}

static void pass_up(Foreman *foreman, const Message *message) {
    Bytes bytes = {0};
    bytes_put_raw(&bytes, message->bytes.data, message->bytes.size);
    link_send(link_of(foreman), MASTER_RANK, message->tag, bytes);
}

static void hear(Leader *leader, const Message *message) {
    Foreman *foreman = (Foreman *)leader;
    ByteReader reader = bytes_reader(&message->bytes);
    if (foreman->dismissed)
        return;
    if (message->tag == TAG_ASSIGN)
        accept_assignment(foreman, &reader);
    else if (message->tag == TAG_INCUMBENT)
        learn_incumbent(foreman, bytes_get_double(&reader));
    else if (message->tag == TAG_HAND_BACK)
        owe_work(foreman);
    else if (message->tag == TAG_RECALL)
        leader_discard_tree(leader);
    else if (message->tag == TAG_STOP)
        stop(foreman);
    else if (message->tag == TAG_FAILED || message->tag == TAG_SIGNALLED)
        pass_up(foreman, message);
    foreman->dismissed = message->tag == TAG_DISMISS;
    if (foreman->dismissed)
        leader_stop(leader);
    report_if_due(foreman);
}

static void announce(Leader *leader) {
    send_solution(leader->crew.link, MASTER_RANK, &leader->ledger->best, leader->job->problem);
}

static void attend(Leader *leader, double now) {
    Foreman *foreman = (Foreman *)leader;
    pass_on_signal(leader->job, link_of(foreman), MASTER_RANK, &foreman->told_of_signal);
    report_if_due(foreman);
    dispatch(leader);
    if (now < foreman->next_heartbeat || !foreman->unanswered)
        return;
    foreman->next_heartbeat = now + HEARTBEAT_INTERVAL;
    Pulse pulse = leader_pulse(leader);
    pulse.nodes -= foreman->reported.of[COUNT_NODES];
    send_pulse(link_of(foreman), MASTER_RANK, pulse);
}

static const Duties FOREMAN_DUTIES = {hear, announce, attend};

static void lead_team(void *self) {
    Foreman *foreman = self;
    Leader *leader = &foreman->leader;
    if (leader->searches)
        runner_prepare(&leader->runner);
    for (leader_serve(leader); !foreman->dismissed; leader_serve(leader))
        leader_step(leader);
}

// As for a worker, the master still holds the tasks, and the method's state is past repair.
static void report_failure(Foreman *foreman, const Error *error) {
    foreman->leader.runner.state = NULL;
    leader_stop(&foreman->leader);
    send_failure(link_of(foreman), MASTER_RANK, error);
    if (!foreman->dismissed)
        await_dismissal(link_of(foreman));
}

void foreman_run(const Job *job, Link *link) {
    int teams = roster_of(job, link_size(link), MASTER_RANK).posts - 1;
    Foreman foreman = {.ledger = ledger_new(job->problem, job->settings, job->method)};
    ledger_share_memory(&foreman.ledger, TEAMS_SHARE_OF_MEMORY / teams);
    leader_init(&foreman.leader, &FOREMAN_DUTIES, job, &foreman.ledger, link);
    Error error;
    if (!run_guarded(lead_team, &foreman, &error))
        report_failure(&foreman, &error);
    leader_free(&foreman.leader);
    link_send(link, MASTER_RANK, TAG_FAREWELL, (Bytes){0});
}
