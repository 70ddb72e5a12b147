// Which rank has which task. A task stays here until its report is in, so the run's state is whole
// at every moment, whatever the ranks are doing.
#pragma once

#include "master/ledger.h"
#include "mpi/link.h"

typedef struct {
    bool busy, asked_back;
    Task task;
    int64_t budget, nodes; // allowed, and last heard of
} Post;

typedef struct {
    Link *link;
    int size, busy;
    Post *posts;    // by rank
    LIST(int) idle; // workers
    int64_t budgeted;
    int asked_back;
} Crew;

Crew crew_new(Link *link);
void crew_free(Crew *crew);

// Each takes over the task.
void crew_hold(Crew *crew, int rank, Task task, int64_t budget);
void crew_assign_idle_worker(Crew *crew, Task task, int64_t budget);
// Frees the rank, and returns its task to the caller.
Task crew_release(Crew *crew, int rank);

// Marks the holder of the least bound that has not been asked yet, and returns it; -1 if none.
int crew_pick_to_ask_back(Crew *crew);
// `value` is sent only with TAG_INCUMBENT.
void crew_tell_workers(Crew *crew, Tag tag, double value);
// Returns once every worker has said farewell.
void crew_dismiss(Crew *crew);

double crew_bound(const Crew *crew);
int64_t crew_unreported_nodes(const Crew *crew);
