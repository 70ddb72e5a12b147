// The log of a solve, as text for a callback.
#pragma once

#include "mpi/link.h"
#include "worker/runner.h"

typedef struct {
    void (*write)(void *user, const char *lines); // NULL for no log
    void *user;
    Bytes pending;
    int lines;
    Progress latest;
    double shown_at;        // the time on the last line
    bool unshown, improved; // since that line
} Log;

void log_start(Log *log, const Job *job, const Link *link);
// Shows about one in a second, and improvements sooner.
void log_progress(Log *log, const Progress *progress, bool improved);
void log_summary(Log *log, const Result *result, const Problem *problem);
