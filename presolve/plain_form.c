#include "presolve/plain_form.h"

#include "base/tolerances.h"
#include "model/switches.h"

#include <assert.h>
#include <math.h>

// Of the followers' weights in the leader's objective. Beyond it a light one would drown.
static const double WIDEST_WEIGHTS = 1e3;

static bool sees_another_follower(const Problem *problem, const Row *row) {
    for (int t = 0; t < row->terms.count; t++) {
        const Variable *variable = &problem->variables.at[row->terms.at[t].variable];
        if (variable->level == FOLLOWER && !row_restricts(row, variable))
            return true;
    }
    for (int n = 0; n < row->nonlinear.count; n++) {
        const ExpressionNode *node = &row->nonlinear.at[n];
        const Variable *variable =
            node->operation == OP_VARIABLE ? &problem->variables.at[node->variable] : NULL;
        if (variable && variable->level == FOLLOWER && !row_restricts(row, variable))
            return true;
    }
    return false;
}

bool has_plain_form(const Problem *problem) {
    bool fits = !follower_is_plain(problem) && !problem->objective.nonlinear.count;
    for (int f = 0; fits && f < problem->followers.count; f++)
        fits = !problem->followers.at[f].objective.nonlinear.count;
    for (int j = 0; fits && j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        fits = !variable->is_dual && !(variable->level == FOLLOWER && variable->integer);
    }
    for (int i = 0; fits && i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        fits = row->level == LEADER ? !row->nonlinear.count : !sees_another_follower(problem, row);
    }
    return fits;
}

// The largest costs on one follower's variables, both as minimised.
typedef struct {
    double own, leaders;
} Scale;

static double leaders_cost(const Problem *problem, int j) {
    return problem->objective.sense * problem->variables.at[j].cost[LEADER];
}

static Scale *scales_of(const Problem *problem) {
    Scale *scales = NEW(Scale, problem->followers.count);
    for (int j = 0; j < problem->variables.count; j++) {
        Scale *scale = &scales[problem->variables.at[j].follower];
        if (problem->variables.at[j].level == FOLLOWER)
            *scale = (Scale){fmax(scale->own, fabs(follower_cost(problem, j))),
                             fmax(scale->leaders, fabs(leaders_cost(problem, j)))};
    }
    return scales;
}

// As over scenarios: the leader's cost is a negative multiple of each follower's.
static bool opposes_each(const Problem *problem, const Scale *scales) {
    double least = INFINITY, most = 0;
    for (int j = 0; j < problem->variables.count; j++) {
        if (problem->variables.at[j].level == LEADER)
            continue;
        Scale scale = scales[problem->variables.at[j].follower];
        double leaders = leaders_cost(problem, j) * scale.own;
        if (scale.own == 0 || fabs(leaders + follower_cost(problem, j) * scale.leaders) >
                                  SUM_ROUNDING * fabs(leaders))
            return false;
        least = fmin(least, scale.leaders);
        most = fmax(most, scale.leaders);
    }
    return least > 0 && most <= WIDEST_WEIGHTS * least;
}

// Any positive weights keep the responses. These keep an opposition, or else even the costs out.
static void merge_followers(Problem *problem) {
    Scale *scales = scales_of(problem);
    bool opposed = opposes_each(problem, scales);
    for (int j = 0; j < problem->variables.count; j++) {
        Variable *variable = &problem->variables.at[j];
        double largest = scales[variable->follower].own;
        if (variable->level == LEADER || largest == 0)
            variable->cost[FOLLOWER] = 0;
        else
            variable->cost[FOLLOWER] = opposed ? -leaders_cost(problem, j)
                                               : ldexp(follower_cost(problem, j), -ilogb(largest));
        variable->follower = 0;
    }
    for (int i = 0; i < problem->rows.count; i++)
        problem->rows.at[i].follower = 0;
    for (int f = 0; f < problem->followers.count; f++) {
        free(problem->followers.at[f].name);
        free(problem->followers.at[f].objective.nonlinear.at);
        free(problem->followers.at[f].idle.at);
    }
    problem->followers.count = 1;
    problem->followers.at[0] = (Follower){.objective.sense = MINIMIZE};
    free(scales);
}

Problem *plain_form(const Problem *problem, Indices *factors) {
    Problem *plain = problem_without_switches(problem, factors);
    if (plain->followers.count > 1)
        merge_followers(plain);
    assert(follower_is_plain(plain));
    return plain;
}
