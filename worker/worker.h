#pragma once

#include "mpi/link.h"
#include "worker/runner.h"

// Runs the tasks of the leader, the master or a foreman, until it dismisses this rank.
void worker_run(const Job *job, Link *link, int leader);
