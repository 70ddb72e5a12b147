// Runs a method's tasks on one rank, whether that is a worker or the master: keeps the budget and
// the cutoff, and lets no point out unverified.
#pragma once

#include "presolve/reduction.h"
#include "task/task.h"

// What every rank needs to take part in a run.
typedef struct {
    const Problem *problem;
    const Reduction *reduction;  // what the method sees instead, or NULL
    const double *known_optimum; // see TaskHost
    const Settings *settings;
    const Method *method;
    // Asked often; true once the user wants the run to end.
    bool (*cancelled)(void *user);
    void *user;
    const char *findings; // for the log: why this formulation; may be NULL
} Job;

static inline const Problem *job_searched_problem(const Job *job) {
    return job->reduction ? job->reduction->reduced : job->problem;
}

// The rank around the runner.
typedef struct {
    void *self;
    // Called every so often during a task, to attend to messages.
    void (*serve)(void *self);
    double serve_interval;
    // Takes over a verified solution that is better than any that this rank knew.
    void (*publish)(void *self, Solution solution);
} RankHooks;

typedef struct {
    TaskHost host; // first, so that the host's address is the runner's
    const Job *job;
    RankHooks rank;
    void *state; // the method's, opened by the first task

    int64_t budget;
    Order order;
    double started, last_look, next_serve;
    int polls_to_skip; // before the clock is read again
    int skip_length;
    double *known_optimum;
} Runner;

// The runner must stay where it is until runner_free.
void runner_init(Runner *runner, const Job *job, RankHooks rank);
void runner_free(Runner *runner);

// Does ahead of time what the first task would begin with.
void runner_prepare(Runner *runner);
// Runs the tasks in order, for at most `budget` nodes in all. The report is the caller's.
TaskReport runner_run(Runner *runner, const TaskList *tasks, int64_t budget);

// These may be called from `serve`.
void runner_learn_incumbent(Runner *runner, double value);
void runner_learn_solution(Runner *runner, const Solution *solution);
void runner_order(Runner *runner, Order order);
// Ends the running assignment as its budget would: without cutting an LP or the set-up short.
void runner_end_budget(Runner *runner);
int64_t runner_nodes(const Runner *runner);
