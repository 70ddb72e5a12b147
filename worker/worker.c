#include "worker/worker.h"

#include "base/clock.h"
#include "base/numeric.h"

#include "worker/messages.h"

static const double IDLE_WAIT = 0.05;
// The longer a run has lasted, the less a late look at the messages costs it.
static const double SHORTEST_INTERVAL = 2e-4, LONGEST_INTERVAL = 5e-3, INTERVAL_SHARE = 0.03;

typedef struct {
    const Job *job;
    Link *link;
    int master;
    Runner runner;
    Assignment waiting[2]; // the master sends the next one ahead, to hide the round trip
    int waiting_count;
    bool running, dismissed, told_of_signal;
    double started, next_heartbeat;
} Worker;

static void accept_assignment(Worker *worker, ByteReader *reader) {
    Assignment assignment = assignment_unpack(reader, &worker->runner.host.lessons);
    runner_learn_incumbent(&worker->runner, assignment.incumbent);
    worker->waiting[worker->waiting_count++] = assignment;
}

static void end_assignments(Worker *worker) {
    runner_end_budget(&worker->runner);
    for (int a = 0; a < worker->waiting_count; a++)
        worker->waiting[a].budget = 0;
}

static void obey(Worker *worker, const Message *message) {
    ByteReader reader = bytes_reader(&message->bytes);
    if (message->tag == TAG_ASSIGN)
        accept_assignment(worker, &reader);
    else if (message->tag == TAG_INCUMBENT)
        runner_learn_incumbent(&worker->runner, bytes_get_double(&reader));
    else if (message->tag == TAG_RECALL)
        end_assignments(worker);
    else if (message->tag != TAG_HAND_BACK)
        runner_order(&worker->runner, ORDER_STOP);
    else if (worker->running || worker->waiting_count) // or else it has crossed the report
        runner_order(&worker->runner, ORDER_HAND_BACK);
    worker->dismissed |= message->tag == TAG_DISMISS;
}

static void serve(void *self) {
    Worker *worker = self;
    for (Message message; !worker->dismissed && link_receive(worker->link, &message, 0);)
        obey(worker, &message);
    pass_on_signal(worker->job, worker->link, worker->master, &worker->told_of_signal);
    if (!worker->running || worker->runner.last_look < worker->next_heartbeat)
        return;
    worker->next_heartbeat = worker->runner.last_look + HEARTBEAT_INTERVAL;
    send_heartbeat(worker->link, worker->master, (Heartbeat){runner_nodes(&worker->runner), 1});
}

static void publish(void *self, Solution solution) {
    Worker *worker = self;
    send_solution(worker->link, worker->master, &solution, worker->job->problem);
    solution_free(&solution);
}

static void run_assignment(Worker *worker) {
    Assignment assignment = worker->waiting[0];
    worker->waiting[0] = worker->waiting[1];
    worker->waiting_count--;
    double now = clock_now();
    worker->next_heartbeat = now + HEARTBEAT_INTERVAL;
    worker->runner.rank.serve_interval =
        clamp(INTERVAL_SHARE * (now - worker->started), SHORTEST_INTERVAL, LONGEST_INTERVAL);
    worker->running = true;
    TaskReport report = runner_run(&worker->runner, &assignment.tasks, assignment.budget);
    worker->running = false;
    send_report(worker->link, worker->master, TAG_REPORT, (Bytes){0}, report,
                assignment.with_lessons ? &worker->runner.host.lessons : NULL);
    task_list_free(&assignment.tasks);
}

static void work(void *self) {
    Worker *worker = self;
    runner_prepare(&worker->runner);
    while (!worker->dismissed) {
        Message message;
        pass_on_signal(worker->job, worker->link, worker->master, &worker->told_of_signal);
        if (worker->waiting_count)
            run_assignment(worker);
        else if (link_receive(worker->link, &message, IDLE_WAIT))
            obey(worker, &message);
    }
    runner_free(&worker->runner);
}

// The master still holds this rank's tasks, so the bound and the checkpoint stay whole. The
// method's state is past repair, and is not freed.
static void report_failure(Worker *worker, const Error *error) {
    send_failure(worker->link, worker->master, error);
    if (!worker->dismissed)
        await_dismissal(worker->link);
}

void worker_run(const Job *job, Link *link, int master) {
    Worker worker = {.job = job, .link = link, .master = master, .started = clock_now()};
    Error error;
    runner_init(&worker.runner, job, (RankHooks){&worker, serve, SHORTEST_INTERVAL, publish});
    if (!run_guarded(work, &worker, &error))
        report_failure(&worker, &error);
    link_send(link, master, TAG_FAREWELL, (Bytes){0});
    while (worker.waiting_count)
        task_list_free(&worker.waiting[--worker.waiting_count].tasks);
}
