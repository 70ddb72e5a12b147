// One solve from start to end: the method, presolve, a resumed state, and the ranks.
#pragma once

#include "api/request.h"

// On the master, while every other rank is in solve_as_worker. If the method or the checkpoint does
// not fit the problem it returns false, and they wait on until solve_nothing.
bool solve_as_master(const Request *request, Result *result, Error *error);
void solve_nothing(Link *link);

// False if the master had nothing to solve. `own`, which may be NULL, supplies an objective's
// callback, since that cannot travel.
bool solve_as_worker(Link *link, const Problem *own, bool (*cancelled)(void *user), void *user);

// Fills in what the user left to the machine.
void settings_fit_machine(Settings *settings, const Link *link);
