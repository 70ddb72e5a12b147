// What the files of the scheduler share.
#pragma once

#include "master/crew.h"
#include "master/master.h"

typedef struct {
    const Job *job;
    const Observer *observer;
    Ledger *ledger;
    Crew crew;
    Runner runner;
    bool searches; // the master runs tasks too
    bool planning; // the director has more to say
    bool improved;
    StopReason stop;
    char failure[256];
    int64_t earlier_nodes;
    int64_t next_lessons; // the nodes of this run at which they are next issued
    double started, entered, stopped, next_progress, last_save;
    double waited;     // or spent on its own tasks
    double last_bound; // proven, as of the latest progress
} Master;

// dispatch.c: gives waiting tasks to free workers, and asks for work back if there are none.
void dispatch(Master *master);
// The node budget of the next assignment; 0 if none can start now.
int64_t next_budget(const Master *master);
TaskList next_tasks(Master *master);
int64_t nodes_left(const Master *master);
