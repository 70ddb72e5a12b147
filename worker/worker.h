#pragma once

#include "mpi/link.h"
#include "worker/runner.h"

// Runs the master's tasks until it dismisses this rank.
void worker_run(const Job *job, Link *link);
