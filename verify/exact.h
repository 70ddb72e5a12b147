// Verification without rounding.
#pragma once

#include "task/result.h"

typedef struct {
    bool verified;
    char fault[1200]; // why not
    char
        *objective; // the exact point's, as a fraction; NULL if there is none; the caller's to free
    double objective_value, distance; // of that point, and from the given one
} ExactVerdict;

// Recovers the exact point at which the given one's tight rows and bounds meet, and checks in
// rational arithmetic that it is feasible and the follower optimal. Every number of the problem is
// taken as the shortest decimal that reads back as it: the one in the file, if that has up to 15
// digits.
ExactVerdict verify_exactly(const Problem *problem, const double *point, double tolerance);
// The same for continuous followers of any class, and a solution whose duals verification has
// written. The followers' optimality conditions join the rows, so that prices are solved for too.
ExactVerdict verify_conditions_exactly(const Problem *problem, const Solution *solution,
                                       double tolerance);
