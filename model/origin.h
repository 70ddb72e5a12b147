// What a part of a presolved or reformulated problem is in the user's model. Tasks name their
// decisions by this, so a checkpoint outlives any change to presolve or to a formulation.
#pragma once

#include "model/problem.h"

// A variable's number, or an inequality's code, in the user's model.
enum { NO_ORIGIN = -1 };

// An inequality is one side of a variable's or a row's bounds. Checkpoints hold these codes.
static inline int inequality_code(int index, bool of_row, bool upper) {
    return 4 * index + 2 * of_row + upper;
}

// The fields hold an origin plus 2, so that 0 can stand for the user's model itself.
static inline int origin_stored(int origin) {
    return origin + 2;
}

static inline int variable_origin(const Problem *problem, int j) {
    int stored = problem->variables.at[j].origin;
    return stored ? stored - 2 : j;
}

// Of a follower's inequality: one of the user's that is tight at just the same feasible points.
static inline int inequality_origin(const Problem *problem, int index, bool of_row, bool upper) {
    int stored = of_row ? problem->rows.at[index].side_origin[upper]
                        : problem->variables.at[index].side_origin[upper];
    return stored ? stored - 2 : inequality_code(index, of_row, upper);
}

// With all variables in their places, and the listed rows; given NULL, all rows.
Problem *problem_copy(const Problem *problem, const Indices *rows);
