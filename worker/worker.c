#include "worker/worker.h"

#include "base/clock.h"

static const double HEARTBEAT_INTERVAL = 0.25;
static const double IDLE_WAIT = 0.05;

typedef struct {
    const Job *job;
    Link *link;
    Runner runner;
    bool dismissed, told_of_signal;
    double next_heartbeat;
} Worker;

static void obey(Worker *worker, const Message *message) {
    ByteReader reader = bytes_reader(&message->bytes);
    if (message->tag == TAG_INCUMBENT)
        runner_learn_incumbent(&worker->runner, bytes_get_double(&reader));
    else
        runner_order(&worker->runner, message->tag == TAG_HAND_BACK ? ORDER_HAND_BACK : ORDER_STOP);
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
    double now = clock_now();
    if (now < worker->next_heartbeat)
        return;
    worker->next_heartbeat = now + HEARTBEAT_INTERVAL;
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

static void run_assignment(Worker *worker, const Message *message) {
    ByteReader reader = bytes_reader(&message->bytes);
    int64_t budget = bytes_get_int(&reader);
    Task task = task_unpack(&reader);
    worker->next_heartbeat = clock_now() + HEARTBEAT_INTERVAL;
    TaskReport report = runner_run(&worker->runner, &task, budget);
    Bytes bytes = {0};
    report_pack(&report, &bytes);
    link_send(worker->link, MASTER_RANK, TAG_REPORT, bytes);
    report_free(&report);
    free(task.payload.data);
}

void worker_run(const Job *job, Link *link) {
    Worker worker = {.job = job, .link = link};
    runner_init(&worker.runner, job, (RankHooks){&worker, serve, publish});
    while (!worker.dismissed) {
        Message message;
        pass_on_signal(&worker);
        if (!link_receive(link, &message, IDLE_WAIT))
            continue;
        if (message.tag == TAG_ASSIGN)
            run_assignment(&worker, &message);
        else
            obey(&worker, &message);
    }
    link_send(link, MASTER_RANK, TAG_FAREWELL, (Bytes){0});
    runner_free(&worker.runner);
}
