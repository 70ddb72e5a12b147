// Decides whether a point is bilevel feasible, from the problem as it was read. It shares no code
// with the search, so that a fault there cannot hide itself here.
#pragma once

#include "model/problem.h"

#define DEFAULT_TOLERANCE 1e-6

typedef enum { CHECK_BOUNDS, CHECK_INTEGRALITY, CHECK_ROWS, CHECK_FOLLOWER, CHECK_COUNT } Check;

// The worst case of one check, by the ratio of `amount` to `allowed`.
typedef struct {
    double amount, allowed;
    const char *name; // of the variable or row, or NULL
} Violation;

typedef struct {
    Violation worst[CHECK_COUNT]; // the follower's is its regret: infinite if it is unbounded
    const char *fault;            // a failure that has no size, or NULL
    double objective;
} Verdict;

bool verdict_passes(const Verdict *verdict);

// Writes the follower's multipliers, by row, to `duals`.
Verdict verify_point(const Problem *problem, const double *point, double tolerance, double *duals);

// The same for point + t ray, for every t >= 0, and that the leader gains without limit along it.
Verdict verify_ray(const Problem *problem, const double *point, const double *ray, double tolerance,
                   double *duals);
