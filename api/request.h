// What a caller asks of one solve.
#pragma once

#include "master/master.h"

typedef struct {
    const Problem *problem;
    Settings settings;
    Link *link;
    double started;                // the clock_now() from which time counts
    bool (*cancelled)(void *user); // may be NULL
    void *user;

    // Each of these may be NULL.
    const Bytes *resume; // a checkpoint
    const char *resume_path;
    const Solution *start; // verified
    const double *known_optimum;
    void (*begun)(void *user, const Job *job);
    void (*progress)(void *user, const Progress *progress, bool improved);
    void (*save)(void *user, const Bytes *checkpoint);
    double save_interval;
    bool saves_only_if_stopped;
    bool is_part;       // of another solve, whose settings it has
    bool *workers_told; // set once the other ranks have left their wait, whatever fails later
    void (*finished)(void *user, const Result *result);
} Request;

// A step of a solve that has problems of its own to solve is handed one of these.
typedef bool Solver(const Request *request, Result *result, Error *error);
