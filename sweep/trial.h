// One item of a sweep, from its problem to its row.
#pragma once

#include "api/solve.h"
#include "sweep/plan.h"

// An item that was begun on one rank, to be finished by all.
typedef struct {
    Item item;
    Bytes checkpoint;
    double seconds;
    int64_t nodes;
} Unfinished;

typedef struct {
    Item item;
    Settings settings;
    Link *link;
    const Unfinished *from; // or NULL
    bool (*cancelled)(void *user);
    void *user;
} Trial;

// Returns the row, or NULL if the trial was cancelled; `rest`, less its item, then holds its state.
char *trial_run(const Trial *trial, Unfinished *rest);
