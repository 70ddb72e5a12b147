// What each choice of the leader is worth once the follower has answered it. Every point on the way
// is offered to the host.
#pragma once

#include "follower/response.h"

typedef struct {
    uint64_t key; // 0 for an empty place
    double value;
} Remembered;

typedef struct {
    const Structure *structure;
    TaskHost *host;
    Response response;
    double *point, *ray;
    Remembered *cache;
} Oracle;

// The oracle must stay where it is until oracle_free.
void oracle_init(Oracle *oracle, const Structure *structure, const Settings *settings,
                 TaskHost *host);
void oracle_free(Oracle *oracle);

// Whether x meets the rows that hold only variables which the oracle takes as given.
bool oracle_admits(const Oracle *oracle, const double *x);
// For the integer and the linking variables of x: the leader's linear objective, minimised, or
// something no less than `cutoff`. An x that was asked for lately is not solved again.
double oracle_value(Oracle *oracle, const double *x, double cutoff);
// The second half of that, for a response that has just been solved to an optimum at this x.
Choice oracle_choose(Oracle *oracle, const double *x, double cutoff);

// Changes one integer linking variable of x by 1, or two in opposite ways, while that gains
// anything. Returns how many choices it tried, which is at most `effort`.
int64_t oracle_descend(Oracle *oracle, double *x, int64_t effort);
