// Branching on the leader's variables that a follower sees. Once they are fixed, one MILP tells
// what the follower pays.
#include "base/numeric.h"
#include "formulation/integer/state.h"

#include <assert.h>

static const double LEAST_CREDIT = 0.1, FRACTION_WEIGHT = 10;

double linking_choices(const IntegerState *state, const Watch *watch) {
    double choices = 1;
    for (int n = 0; n < watch->model->linking.count; n++) {
        int j = watch->model->linking.at[n];
        choices *=
            relaxation_upper(&state->relaxation, j) - relaxation_lower(&state->relaxation, j) + 1;
    }
    return choices;
}

// Adds to each variable its share in what a literal's pressure can still rise by.
static void credit_literal(IntegerState *state, const Literal *literal, double *credit) {
    const Relaxation *relaxation = &state->relaxation;
    const double *values = lp_values(relaxation->lp);
    int k = signed_variable(literal->of);
    TermList single = {&(Term){k, 1}, 1, 1};
    const TermList *terms = k < relaxation->columns
                                ? &single
                                : &lp_data(relaxation->lp)->rows.at[k - relaxation->columns].terms;
    double needed = greater(literal->met - signed_sign(literal->of) * values[k], LP_FEASIBILITY);
    for (int t = 0; t < terms->count; t++) {
        int j = terms->at[t].variable;
        double coefficient = signed_sign(literal->of) * terms->at[t].coefficient;
        double end = (coefficient > 0 ? lp_upper : lp_lower)(relaxation->lp)[j];
        credit[j] += lesser(coefficient * (end - values[j]) / needed, 1);
    }
}

// The first child holds the value, or is the nearer one.
static Branch branch_near(const Relaxation *relaxation, int j) {
    double value = relaxation->point[j];
    double below = lesser(floor(value + LEAST_FRACTION), relaxation_upper(relaxation, j) - 1);
    Decision down = {DECIDE_AT_MOST, j, below}, up = {DECIDE_AT_LEAST, j, below + 1};
    return value - below <= 0.5 ? (Branch){down, up} : (Branch){up, down};
}

Branch linking_branch(IntegerState *state, const Watch *watch, const Clause *clause) {
    const Relaxation *relaxation = &state->relaxation;
    double *credit = NEW(double, relaxation->columns), top = -INFINITY;
    for (int l = 1; clause && l < clause->literals.count; l++) {
        const Literal *literal = &clause->literals.at[l];
        if (enforcer_reach(&state->enforcer, literal->of) > literal->failed)
            credit_literal(state, literal, credit);
    }
    Branch best = {0};
    for (int n = 0; n < watch->model->linking.count; n++) {
        int j = watch->model->linking.at[n];
        if (relaxation_lower(relaxation, j) == relaxation_upper(relaxation, j))
            continue;
        Branch branch = branch_near(relaxation, j);
        double below = lesser(branch.first.value, branch.second.value);
        double size = relaxation->on_ray ? 2 : split_size(&state->enforcer, j, below, below + 1);
        double fraction = fabs(relaxation->point[j] - round(relaxation->point[j]));
        double score = (LEAST_CREDIT + credit[j]) * (1 + FRACTION_WEIGHT * fraction) / size;
        if (score > top) {
            top = score;
            best = branch;
        }
    }
    assert(top > -INFINITY);
    free(credit);
    return best;
}
