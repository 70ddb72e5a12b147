// Part of a problem as an LP whose bounds depend on the variables that are left out of it. A row of
// one column is a bound, and parallel rows are one, so the LP is often far smaller than its source.
#pragma once

#include "lp/data.h"
#include "model/problem.h"

// A bound on one LP variable: (level - terms'x) / factor.
typedef struct {
    int target;
    bool upper;
    bool leaders; // it comes from a leader's row, which the follower does not see
    double level, factor;
    TermList terms; // by the problem's variables
} Side;

typedef struct {
    const Problem *problem;
    Indices columns; // the problem's variable in each
    // Unscaled, with the follower's costs, and with the bounds that hold for the follower at every
    // x.
    LpData data;
    LIST(Side) sides; // all other bounds, in the order of their targets
} ParametricLp;

// Rows without any of these variables are passed over.
ParametricLp parametric_new(const Problem *problem, const Indices *variables, const Indices *rows);
void parametric_free(ParametricLp *form);

static inline int parametric_variables(const ParametricLp *form) {
    return form->data.columns.count + form->data.rows.count;
}

// The data's own bound on a column or a row.
double *parametric_bound(const ParametricLp *form, int variable, bool upper);

// Whether the side gets tighter as the term's variable rises.
static inline bool side_tightens_with(const Side *side, Term term) {
    return (term.coefficient * side->factor > 0) == side->upper;
}

// The tightest that the side is for any x between these two, which go by the problem's variables.
// With the two swapped it is the loosest.
double side_value(const Side *side, const double *lower, const double *upper);
