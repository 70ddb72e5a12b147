// One solve from start to end: the method, presolve, a resumed state, and the ranks.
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
    bool *workers_told; // set once the other ranks have left their wait, whatever fails later
    void (*finished)(void *user, const Result *result);
} Request;

// On the master, while every other rank is in solve_assist. If the method or the checkpoint does
// not fit the problem it returns false, and they wait on until solve_nothing.
bool solve_lead(const Request *request, Result *result, Error *error);
void solve_nothing(Link *link);

// False if the master had nothing to solve. `own`, which may be NULL, supplies an objective's
// callback, since that cannot travel.
bool solve_assist(Link *link, const Problem *own, bool (*cancelled)(void *user), void *user);

// Fills in what the user left to the machine.
void settings_fit_machine(Settings *settings, const Link *link);
