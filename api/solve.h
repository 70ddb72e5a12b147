// Picks a method and runs it, here or across ranks.
#pragma once

#include "master/master.h"

// NULL, with the reason, if the chosen method cannot take the problem.
const Method *choose_method(const Problem *problem, const Settings *settings, Error *error);

// The master calls one of these two, while every other rank is in solve_as_worker.
Result solve_as_master(const Job *job, Link *link, const Observer *observer, double started);
void solve_nothing(Link *link);

// Only the job's settings and cancellation are used; the problem comes from the master.
void solve_as_worker(Job job, Link *link);
