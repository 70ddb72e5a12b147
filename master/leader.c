#include "master/leader.h"

#include "base/clock.h"
#include "base/numeric.h"

#include <math.h>

// With more posts than this, a leader that searched would keep too many waiting.
enum { MOST_POSTS_WITH_SEARCHING_LEADER = 16 };
static const double SERVE_INTERVAL = 5e-5, IDLE_WAIT = 0.01;

void leader_stop(Leader *leader) {
    if (leader->stopping)
        return;
    leader->stopping = true;
    runner_order(&leader->runner, ORDER_STOP);
    crew_tell_workers(&leader->crew, TAG_STOP);
}

void leader_discard_tree(Leader *leader) {
    leader->discarding = true;
    pool_prune(&leader->ledger->pool, -INFINITY);
    runner_end_budget(&leader->runner);
    crew_tell_workers(&leader->crew, TAG_RECALL);
}

void leader_note_incumbent(Leader *leader) {
    const Ledger *ledger = leader->ledger;
    leader->crew.incumbent = ledger->best_value;
    leader->next_lessons = 0;
    runner_learn_incumbent(&leader->runner, ledger->best_value);
    if (ledger->best.point)
        runner_learn_solution(&leader->runner, &ledger->best);
}

static void publish(void *self, Solution solution) {
    Leader *leader = self;
    if (!ledger_add_solution(leader->ledger, solution))
        return;
    leader_note_incumbent(leader);
    leader->duties->announce(leader);
}

static void book_report(Leader *leader, TaskReport report) {
    if (leader->discarding)
        task_list_free(&report.spawned);
    ledger_add_report(leader->ledger, report);
}

static void collect(Leader *leader, int post, bool from_team, ByteReader *reader) {
    int answered = 1;
    bool starving = false;
    Loan kept = {0};
    if (from_team) {
        leader->crew.posts[post].pulse = pulse_unpack(reader);
        answered = bytes_get_index(reader, 3);
        starving = bytes_get_index(reader, 2);
        kept = loan_unpack(reader);
    }
    TaskReport report = report_unpack(reader);
    crew_release(&leader->crew, post, answered, kept);
    crew_note_starving(&leader->crew, post, starving);
    book_report(leader, report);
    if (reader->left)
        lessons_add_news(&leader->runner.host.lessons, reader);
}

static void handle(Leader *leader, const Message *message) {
    ByteReader reader = bytes_reader(&message->bytes);
    int post = roster_post(&leader->crew.roster, message->source);
    if (message->tag == TAG_SOLUTION)
        publish(leader, solution_unpack(&reader, leader->job->problem));
    else if (message->tag == TAG_REPORT || message->tag == TAG_TEAM_REPORT)
        collect(leader, post, message->tag == TAG_TEAM_REPORT, &reader);
    else if (message->tag == TAG_HEARTBEAT)
        leader->crew.posts[post].pulse = pulse_unpack(&reader);
    leader->duties->hear(leader, message);
}

void leader_serve(Leader *leader) {
    Message message;
    for (int left = leader->crew.size; left > 0 && link_receive(leader->crew.link, &message, 0);
         left--) {
        handle(leader, &message);
        dispatch(leader);
    }
    double now = clock_now();
    // After the waiting messages, so that a burst of better points costs one broadcast.
    crew_share_incumbent(&leader->crew, now);
    leader->duties->attend(leader, now);
}

static void serve_in_task(void *self) {
    leader_serve(self);
}

static void run_own_tasks(Leader *leader, int64_t budget) {
    TaskList tasks = next_tasks(leader);
    crew_assign(&leader->crew, OWN_POST, &tasks, budget);
    double start = clock_now();
    TaskReport report = runner_run(&leader->runner, &tasks, budget);
    leader->waited += clock_now() - start;
    task_list_free(&tasks);
    crew_release(&leader->crew, OWN_POST, 1, (Loan){0});
    book_report(leader, report);
}

static void await_message(Leader *leader) {
    Message message;
    double start = clock_now();
    bool received = link_receive(leader->crew.link, &message, leader->planning ? 0 : IDLE_WAIT);
    leader->waited += clock_now() - start;
    if (received)
        handle(leader, &message);
}

void leader_step(Leader *leader) {
    int64_t budget = leader->searches ? next_budget(leader) : 0;
    if (budget > 0)
        run_own_tasks(leader, budget);
    else
        await_message(leader);
}

bool leader_has_work(const Leader *leader) {
    return leader->crew.busy || leader->ledger->pool.heap.count || leader->planning;
}

double leader_bound(const Leader *leader) {
    return lesser(ledger_bound(leader->ledger), crew_bound(&leader->crew));
}

Pulse leader_pulse(const Leader *leader) {
    Pulse pulse = crew_pulse(&leader->crew);
    pulse.nodes += leader->ledger->counters.of[COUNT_NODES] + runner_nodes(&leader->runner);
    return pulse;
}

void leader_init(Leader *leader, const Duties *duties, const Job *job, Ledger *ledger, Link *link) {
    Roster roster = roster_of(job, link_size(link), link_rank(link));
    *leader = (Leader){.duties = duties,
                       .job = job,
                       .ledger = ledger,
                       .searches = roster.posts <= MOST_POSTS_WITH_SEARCHING_LEADER &&
                                   roster.ranks_per_post == 1};
    crew_init(&leader->crew, link, roster);
    runner_init(&leader->runner, job, (RankHooks){leader, serve_in_task, SERVE_INTERVAL, publish});
}

void leader_free(Leader *leader) {
    crew_dismiss(&leader->crew);
    crew_free(&leader->crew);
    runner_free(&leader->runner);
    ledger_free(leader->ledger);
}
