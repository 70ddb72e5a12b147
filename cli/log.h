// The log of a solve, on standard output.
#pragma once

#include "mpi/link.h"
#include "worker/runner.h"

typedef struct {
    int lines;
} Log;

void log_start(const Job *job, const Link *link);
void log_progress(Log *log, const Progress *progress, bool improved);
void log_summary(const Result *result, const Problem *problem);
