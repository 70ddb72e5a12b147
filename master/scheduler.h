// What the master and a sub-master have in common: a ledger, workers to keep busy from it, and,
// if they are few, a share of the search.
#pragma once

#include "master/ledger.h"
#include "master/workers.h"

// The master holds a copy of the teams' pools beside its own.
static const double TEAMS_SHARE_OF_MEMORY = 0.25;

typedef struct Scheduler Scheduler;

// Where the two differ.
typedef struct {
    // After each message, and before any work is given out for it.
    void (*on_message)(Scheduler *scheduler, const Message *message);
    // The ledger has a new best point.
    void (*on_incumbent)(Scheduler *scheduler);
    // Whenever the waiting messages have been dealt with.
    void (*on_tick)(Scheduler *scheduler, double now);
} SchedulerHooks;

struct Scheduler {
    const SchedulerHooks *hooks;
    const Job *job;
    Ledger *ledger;
    Workers workers;
    Runner runner;
    bool searches;
    bool planning;  // the director has more to say
    bool owes_work; // the master has asked this sub-master for some
    bool stopping;
    bool discarding; // the tasks that are out are no longer wanted, and no others start until all
                     // are back
    int64_t earlier_nodes;
    int64_t next_lessons; // the nodes of this run at which they are next issued
    double waited;        // or spent on its own tasks
};

// scheduler.c. The scheduler must stay where it is until scheduler_free.
void scheduler_init(Scheduler *scheduler, const SchedulerHooks *hooks, const Job *job,
                    Ledger *ledger, Link *link);
// Dismisses the workers, and frees the ledger too.
void scheduler_free(Scheduler *scheduler);
// Deals with the waiting messages, and gives out work.
void scheduler_serve(Scheduler *scheduler);
// Runs an assignment of its own, or else waits a little for a message.
void scheduler_step(Scheduler *scheduler);
// Passes on the ledger's best value, and its point if it has one.
void scheduler_note_incumbent(Scheduler *scheduler);
void scheduler_stop(Scheduler *scheduler);
// Drops every open task, here and with the workers. The caller answers for what they covered.
void scheduler_discard_tree(Scheduler *scheduler);
bool scheduler_has_work(const Scheduler *scheduler);
// The least bound of everything in the ledger or out with the workers.
double scheduler_bound(const Scheduler *scheduler);
Heartbeat scheduler_heartbeat(const Scheduler *scheduler);

// dispatch.c: gives waiting tasks to free workers, and asks for work back if there are none.
void dispatch(Scheduler *scheduler);
// The node budget of the next assignment; 0 if none can start now.
int64_t next_budget(const Scheduler *scheduler);
TaskList next_tasks(Scheduler *scheduler);
// Has busy workers hand work back, for so many hungry ones or for what the scheduler owes.
void ask_for_work(Scheduler *scheduler, int hungry);
int64_t nodes_left(const Scheduler *scheduler);

// restart.c, for the master. The ledger's node count at which the tree is begun anew; INT64_MAX for
// never.
int64_t restart_point(const Scheduler *scheduler);
void restart_tree(Scheduler *scheduler);

// submaster.c: runs a team until the master dismisses it.
void submaster_run(const Job *job, Link *link);
