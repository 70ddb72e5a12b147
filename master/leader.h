// What the master and a foreman have in common: a ledger, a crew to keep busy from it, and, if the
// crew is small, a share of the search.
#pragma once

#include "master/crew.h"
#include "master/ledger.h"

// The master holds a copy of the teams' pools beside its own.
static const double TEAMS_SHARE_OF_MEMORY = 0.25;

typedef struct Leader Leader;

// Where the two differ.
typedef struct {
    // After each message, and before any work is given out for it.
    void (*hear)(Leader *leader, const Message *message);
    // The ledger has a new best point.
    void (*announce)(Leader *leader);
    // Whenever the waiting messages have been dealt with.
    void (*attend)(Leader *leader, double now);
} Duties;

struct Leader {
    const Duties *duties;
    const Job *job;
    Ledger *ledger;
    Crew crew;
    Runner runner;
    bool searches;
    bool planning;  // the director has more to say
    bool owes_work; // the master has asked this foreman for some
    bool stopping;
    bool discarding; // the tasks that are out are no longer wanted, and no others start until all
                     // are back
    int64_t earlier_nodes;
    int64_t next_lessons; // the nodes of this run at which they are next issued
    double waited;        // or spent on its own tasks
};

// leader.c. The leader must stay where it is until leader_free.
void leader_init(Leader *leader, const Duties *duties, const Job *job, Ledger *ledger, Link *link);
// Dismisses the crew, and frees the ledger too.
void leader_free(Leader *leader);
// Deals with the waiting messages, and gives out work.
void leader_serve(Leader *leader);
// Runs an assignment of its own, or else waits a little for a message.
void leader_step(Leader *leader);
// Passes on the ledger's best value, and its point if it has one.
void leader_note_incumbent(Leader *leader);
void leader_stop(Leader *leader);
// Drops every open task, here and with the crew. The caller answers for what they covered.
void leader_discard_tree(Leader *leader);
bool leader_has_work(const Leader *leader);
// The least bound of everything in the ledger or out with the crew.
double leader_bound(const Leader *leader);
Pulse leader_pulse(const Leader *leader);

// dispatch.c: gives waiting tasks to free posts, and asks for work back if there are none.
void dispatch(Leader *leader);
// The node budget of the next assignment; 0 if none can start now.
int64_t next_budget(const Leader *leader);
TaskList next_tasks(Leader *leader);
// Has busy posts hand work back, for so many hungry ones or for what the leader owes.
void ask_for_work(Leader *leader, int hungry);
int64_t nodes_left(const Leader *leader);

// restart.c, for the master. The ledger's node count at which the tree is begun anew; INT64_MAX for
// never.
int64_t restart_point(const Leader *leader);
void restart_tree(Leader *leader);

// foreman.c: leads a team until the master dismisses it.
void foreman_run(const Job *job, Link *link);
