#pragma once

#include "mpi/link.h"
#include "worker/runner.h"

// Runs the tasks of `master`, which may be a sub-master, until that dismisses this rank.
void worker_run(const Job *job, Link *link, int master);
