// Runs many instances. Each is a task of the one scheduler, solved by one rank. Those still running
// when ranks fall idle are handed back, and then finished one after another by all ranks together.
#pragma once

#include "mpi/link.h"
#include "sweep/plan.h"

typedef struct {
    int64_t total, skipped, written, errors;
    double seconds;
} SweepProgress;

typedef struct {
    Settings settings;
    const char *output, *csv;
    Link *link;
    bool (*cancelled)(void *user);
    void (*progress)(void *user, const SweepProgress *progress); // after each row, and between rows
    void *user;
    void (*warning)(void *user, const char *line); // about an instance's files
} SweepRun;

// On the master, while the other ranks are in sweep_as_worker. Returns the closing table, which is
// the caller's to free, or NULL on failure.
char *sweep_as_master(const SweepRun *run, const SweepOrder *order, SweepProgress *progress,
                      Error *error);
void sweep_as_worker(const SweepRun *run);
