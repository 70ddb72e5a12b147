#include "worker/runner.h"

#include "base/clock.h"
#include "verify/verify.h"

#include <math.h>

static const double SERVE_INTERVAL = 3e-5;
// A task that is handed back sooner has cost more to start than it did work.
static const double SHORTEST_TURN = 3e-4;

int64_t runner_nodes(const Runner *runner) {
    return runner->host.report.counters.of[COUNT_NODES];
}

void runner_learn_incumbent(Runner *runner, double value) {
    if (value >= runner->host.incumbent)
        return;
    runner->host.incumbent = value;
    runner->host.cutoff = settings_cutoff(runner->job->settings, value);
}

void runner_order(Runner *runner, Order order) {
    runner->order = order > runner->order ? order : runner->order;
}

static Order poll_rank(TaskHost *host) {
    Runner *runner = (Runner *)host;
    double now = clock_now();
    if (now >= runner->next_serve) {
        runner->rank.serve(runner->rank.self);
        runner->next_serve = now + SERVE_INTERVAL;
    }
    if (runner->order == ORDER_STOP)
        return ORDER_STOP;
    bool had_its_turn = runner_nodes(runner) > 0 && now - runner->started >= SHORTEST_TURN;
    if (runner_nodes(runner) >= runner->budget ||
        (runner->order == ORDER_HAND_BACK && had_its_turn))
        return ORDER_HAND_BACK;
    return ORDER_CONTINUE;
}

static bool passes(const Problem *problem, const Solution *solution) {
    Verdict verdict =
        solution->ray ? verify_ray(problem, solution->point, solution->ray, DEFAULT_TOLERANCE,
                                   solution->duals)
                      : verify_point(problem, solution->point, DEFAULT_TOLERANCE, solution->duals);
    return verdict_passes(&verdict);
}

static bool offer(TaskHost *host, const double *point, const double *ray) {
    Runner *runner = (Runner *)host;
    const Problem *problem = runner->job->problem;
    int count = problem->variables.count;
    Solution solution = {COPY(double, point, count), NEW(double, problem->rows.count),
                         ray ? COPY(double, ray, count) : NULL};
    double value = solution_value(&solution, problem);
    bool better = value < runner->host.incumbent, accepted = better && passes(problem, &solution);
    host->report.counters.of[accepted ? COUNT_VERIFIED : COUNT_REJECTED] += better;
    if (!accepted) {
        solution_free(&solution);
        return false;
    }
    runner_learn_incumbent(runner, value);
    runner->rank.publish(runner->rank.self, solution);
    return true;
}

void runner_init(Runner *runner, const Job *job, RankHooks rank) {
    *runner = (Runner){
        .host = {.cutoff = INFINITY, .incumbent = INFINITY, .poll = poll_rank, .offer = offer},
        .job = job,
        .rank = rank,
    };
}

void runner_free(Runner *runner) {
    if (runner->state)
        runner->job->method->close(runner->state);
}

TaskReport runner_run(Runner *runner, const Task *task, int64_t budget) {
    const Job *job = runner->job;
    runner->host.report = (TaskReport){.closed_bound = INFINITY, .counters.of[COUNT_TASKS] = 1};
    runner->budget = budget;
    runner->order = ORDER_CONTINUE;
    runner->started = clock_now();
    if (!runner->state)
        runner->state = job->method->open(job->problem, job->settings, &runner->host);
    job->method->run(runner->state, task);
    TaskReport report = runner->host.report;
    runner->host.report = (TaskReport){0};
    return report;
}
