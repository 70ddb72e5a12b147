// Changes to the leader's rows and variables, in place. The follower's are only read, so its
// problem and its inequalities stay as they are. A variable that is done with gets equal bounds,
// and a row no sides, for elimination to take out.
#pragma once

#include "base/sum.h"
#include "presolve/reduction.h"

// True if it has changed the reduced problem.
bool rewrite(Reduction *reduction);

// The rest is private to this folder.

typedef struct {
    Reduction *reduction;
    Problem *problem;
    double *implied[2]; // by variable: a lower and an upper bound of every feasible point
    int changes;
} Rewriter;

// False unless the sum is a decimal short enough to be taken at its word.
bool is_exact(DecimalSum sum, double *value);

static inline double *bound_of(Variable *variable, bool upper) {
    return upper ? &variable->upper : &variable->lower;
}

// The least or the most that the row's terms can be within the implied bounds, without term `skip`.
DecimalSum extreme_activity(const Rewriter *rewriter, const Row *row, bool most, int skip);

// bounds.c: finds `implied`, and states those of integer variables and those that fix one.
void imply_bounds(Rewriter *rewriter);
// columns.c
void fix_unopposed(Rewriter *rewriter);
void substitute_equations(Rewriter *rewriter);
// rows.c
void round_sides(Rewriter *rewriter);
void merge_duplicates(Rewriter *rewriter);
void tighten_coefficients(Rewriter *rewriter);
