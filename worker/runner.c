#include "worker/runner.h"

#include "base/clock.h"
#include "lp/reference.h"
#include "verify/leak.h"

#include <math.h>

enum { MOST_SKIPPED_POLLS = 100 };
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

void runner_learn_solution(Runner *runner, const Solution *solution) {
    const Job *job = runner->job;
    double value = solution_value(solution, job->problem);
    runner_learn_incumbent(runner, value);
    lessons_note_point(&runner->host.lessons,
                       reduction_restrict(job->reduction, job->problem, solution->point),
                       job_searched_problem(job)->variables.count, value);
}

void runner_order(Runner *runner, Order order) {
    runner->order = order > runner->order ? order : runner->order;
}

void runner_end_budget(Runner *runner) {
    runner->budget = 0;
}

// Where polls come far faster than the rank needs serving, some go by without a look at the clock.
static void attend(Runner *runner) {
    double now = clock_now();
    bool frequent = 2 * (now - runner->last_look) < runner->rank.serve_interval;
    bool rare = now - runner->last_look > 2 * runner->rank.serve_interval;
    runner->skip_length =
        rare ? (int)(runner->skip_length * runner->rank.serve_interval / (now - runner->last_look))
             : runner->skip_length + (frequent && runner->skip_length < MOST_SKIPPED_POLLS) *
                                         (1 + runner->skip_length / 4);
    runner->polls_to_skip = runner->skip_length;
    runner->last_look = now;
    if (now >= runner->next_serve) {
        runner->rank.serve(runner->rank.self);
        runner->next_serve = now + runner->rank.serve_interval;
    }
}

static Order poll_rank(TaskHost *host) {
    Runner *runner = (Runner *)host;
    if (runner->polls_to_skip-- <= 0)
        attend(runner);
    if (runner->order == ORDER_STOP)
        return ORDER_STOP;
    bool had_its_turn =
        runner_nodes(runner) > 0 && runner->last_look - runner->started >= SHORTEST_TURN;
    if (runner_nodes(runner) >= runner->budget ||
        (runner->order == ORDER_HAND_BACK && had_its_turn))
        return ORDER_HAND_BACK;
    return ORDER_CONTINUE;
}

static bool is_ending(void *host) {
    return host_interrupted(host);
}

static bool offer(TaskHost *host, const double *point, const double *ray) {
    Runner *runner = (Runner *)host;
    const Problem *problem = runner->job->problem;
    const Reduction *reduction = runner->job->reduction;
    Solution solution = {reduction_expand(reduction, problem, point, false),
                         NEW(double, problem->rows.count),
                         ray ? reduction_expand(reduction, problem, ray, true) : NULL};
    bool better = solution_value(&solution, problem) < host->incumbent;
    // The check of a large point may take seconds, which a run that is ending does not have.
    reference_watch(is_ending, host);
    bool accepted = better && solution_admitted(problem, &solution) &&
                    solution_value(&solution, problem) < host->incumbent;
    reference_watch(NULL, NULL);
    host->report.counters.of[accepted ? COUNT_VERIFIED : COUNT_REJECTED] += better;
    if (!accepted) {
        solution_free(&solution);
        return false;
    }
    runner_learn_solution(runner, &solution);
    runner->rank.publish(runner->rank.self, solution);
    return true;
}

void runner_init(Runner *runner, const Job *job, RankHooks rank) {
    *runner = (Runner){.host = {.cutoff = INFINITY,
                                .incumbent = INFINITY,
                                .poll = poll_rank,
                                .offer = offer,
                                .report.closed_bound = INFINITY},
                       .job = job,
                       .rank = rank};
    if (job->known_optimum)
        runner->host.known_optimum = runner->known_optimum =
            reduction_restrict(job->reduction, job->problem, job->known_optimum);
}

void runner_free(Runner *runner) {
    if (runner->state)
        runner->job->method->close(runner->state);
    lessons_free(&runner->host.lessons);
    free(runner->known_optimum);
}

static void begin(Runner *runner, int64_t budget) {
    const Job *job = runner->job;
    runner->budget = budget;
    runner->started = runner->last_look = clock_now();
    if (!runner->state)
        runner->state = job->method->open(job_searched_problem(job), job->settings, &runner->host);
}

static void end(Runner *runner) {
    runner->host.report.counters.of[COUNT_BUSY_MICROSECONDS] +=
        llround(1e6 * (clock_now() - runner->started));
}

// Its effort goes into the first report.
void runner_prepare(Runner *runner) {
    if (!runner->job->method->prepare)
        return;
    begin(runner, INT64_MAX);
    runner->job->method->prepare(runner->state);
    end(runner);
}

TaskReport runner_run(Runner *runner, const TaskList *tasks, int64_t budget) {
    const Job *job = runner->job;
    TaskHost *host = &runner->host;
    begin(runner, budget);
    for (int t = 0; t < tasks->count; t++) {
        const Task *task = &tasks->at[t];
        if (task->bound >= host->cutoff) {
            report_close(&host->report, task->bound);
        } else if (t ? poll_rank(host) != ORDER_CONTINUE : runner->order == ORDER_STOP) {
            PUSH(host->report.spawned, task_copy(task));
        } else {
            host->report.counters.of[COUNT_TASKS]++;
            job->method->run(runner->state, task);
        }
    }
    end(runner);
    TaskReport report = host->report;
    host->report = (TaskReport){.closed_bound = INFINITY};
    runner->order = runner->order == ORDER_STOP ? ORDER_STOP : ORDER_CONTINUE;
    return report;
}
