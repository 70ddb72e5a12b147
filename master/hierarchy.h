// Who gives work to whom. With many ranks the master deals only with sub-masters, and each of those
// with the rest of a team of neighbouring ranks.
#pragma once

#include "worker/runner.h"

// The master or a sub-master, and the workers right below it. It counts as its own worker 0.
typedef struct {
    int master; // its rank
    int workers;
    int ranks_per_worker; // above 1 where the workers are sub-masters
} Hierarchy;

// Of the master, or of a sub-master. Any other rank has a hierarchy of no workers.
Hierarchy hierarchy_of(const Job *job, int ranks, int rank);
// The rank that gives this one its work.
int hierarchy_master_of(const Job *job, int ranks, int rank);

int hierarchy_rank(const Hierarchy *hierarchy, int index);
int hierarchy_index(const Hierarchy *hierarchy, int rank);
