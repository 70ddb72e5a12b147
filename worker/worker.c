#include "worker/worker.h"

#include "base/clock.h"
#include "base/numeric.h"

#include <math.h>

static const double HEARTBEAT_INTERVAL = 0.25, IDLE_WAIT = 0.05;
// The longer a run has lasted, the less a late look at the messages costs it.
static const double SHORTEST_INTERVAL = 2e-4, LONGEST_INTERVAL = 5e-3, INTERVAL_SHARE = 0.03;

typedef struct {
    TaskList tasks;
    int64_t budget;
    bool wants_news; // it came with the master's lessons
} Assignment;

typedef struct {
    const Job *job;
    Link *link;
    Runner runner;
    Assignment waiting[2]; // the master sends the next one ahead, to hide the round trip
    int waiting_count;
    bool running, dismissed, told_of_signal;
    double started, next_heartbeat;
} Worker;

static void accept_assignment(Worker *worker, ByteReader *reader) {
    runner_learn_incumbent(&worker->runner, bytes_get_double(reader));
    Assignment assignment = {.budget = bytes_get_int(reader)};
    assignment.tasks = task_list_unpack(reader);
    assignment.wants_news = reader->left > 0;
    worker->waiting[worker->waiting_count++] = assignment;
    if (reader->left)
        lessons_adopt(&worker->runner.host.lessons, reader);
}

static void obey(Worker *worker, const Message *message) {
    ByteReader reader = bytes_reader(&message->bytes);
    if (message->tag == TAG_ASSIGN)
        accept_assignment(worker, &reader);
    else if (message->tag == TAG_INCUMBENT)
        runner_learn_incumbent(&worker->runner, bytes_get_double(&reader));
    else if (message->tag != TAG_HAND_BACK)
        runner_order(&worker->runner, ORDER_STOP);
    else if (worker->running || worker->waiting_count) // or else it has crossed the report
        runner_order(&worker->runner, ORDER_HAND_BACK);
    worker->dismissed |= message->tag == TAG_DISMISS;
}

// A signal may reach one rank only, and the master decides when a run ends.
static void pass_on_signal(Worker *worker) {
    if (worker->told_of_signal || !worker->job->cancelled(worker->job->user))
        return;
    worker->told_of_signal = true;
    link_send(worker->link, MASTER_RANK, TAG_SIGNALLED, (Bytes){0});
}

static void serve(void *self) {
    Worker *worker = self;
    for (Message message; !worker->dismissed && link_receive(worker->link, &message, 0);)
        obey(worker, &message);
    pass_on_signal(worker);
    if (!worker->running || worker->runner.last_look < worker->next_heartbeat)
        return;
    worker->next_heartbeat = worker->runner.last_look + HEARTBEAT_INTERVAL;
    Bytes bytes = {0};
    bytes_put_int(&bytes, runner_nodes(&worker->runner));
    link_send(worker->link, MASTER_RANK, TAG_HEARTBEAT, bytes);
}

static void publish(void *self, Solution solution) {
    Worker *worker = self;
    Bytes bytes = {0};
    solution_pack(&solution, worker->job->problem, &bytes);
    link_send(worker->link, MASTER_RANK, TAG_SOLUTION, bytes);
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
    Bytes bytes = {0};
    report_pack(&report, &bytes);
    if (assignment.wants_news)
        lessons_pack_news(&worker->runner.host.lessons, &bytes);
    link_send(worker->link, MASTER_RANK, TAG_REPORT, bytes);
    report_free(&report);
    task_list_free(&assignment.tasks);
}

static void work(void *self) {
    Worker *worker = self;
    runner_prepare(&worker->runner);
    while (!worker->dismissed) {
        Message message;
        pass_on_signal(worker);
        if (worker->waiting_count)
            run_assignment(worker);
        else if (link_receive(worker->link, &message, IDLE_WAIT))
            obey(worker, &message);
    }
    runner_free(&worker->runner);
}

// The master still holds this rank's tasks, so its bound and its checkpoint stay whole. The
// method's state is past repair, and is not freed.
static void report_failure(Worker *worker, const Error *error) {
    Bytes bytes = {0};
    bytes_put_string(&bytes, error->text);
    link_send(worker->link, MASTER_RANK, TAG_FAILED, bytes);
    for (Message message; !worker->dismissed && link_receive(worker->link, &message, INFINITY);)
        worker->dismissed = message.tag == TAG_DISMISS;
}

void worker_run(const Job *job, Link *link) {
    Worker worker = {.job = job, .link = link, .started = clock_now()};
    Error error;
    runner_init(&worker.runner, job, (RankHooks){&worker, serve, SHORTEST_INTERVAL, publish});
    if (!run_guarded(work, &worker, &error))
        report_failure(&worker, &error);
    link_send(link, MASTER_RANK, TAG_FAREWELL, (Bytes){0});
    while (worker.waiting_count)
        task_list_free(&worker.waiting[--worker.waiting_count].tasks);
}
