// Decides whether a point is bilevel feasible, from the problem as it was read. It shares no code
// with the search, so that a fault there cannot hide itself here.
#pragma once

#include "base/tolerances.h"
#include "task/result.h"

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

// Writes the follower's multipliers to the solution's duals. With a ray it checks point + t ray for
// every t >= 0, and that the leader gains without limit along it.
Verdict verify_solution(const Problem *problem, const Solution *solution, double tolerance);
// The same at the default tolerance.
bool solution_passes(const Problem *problem, const Solution *solution);
