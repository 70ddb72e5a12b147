// An objective's value to its last digit, however large the terms that cancel in it.
#include "base/sum.h"
#include "base/tolerances.h"
#include "model/problem.h"

#include <math.h>

// NaN for what is no polynomial.
static DecimalSum node_sum(const Expression *expression, int n, const DecimalSum *values,
                           const double *point) {
    const ExpressionNode *node = &expression->at[n];
    switch (node->operation) {
    case OP_CONSTANT:
        return sum_of(node->constant);
    case OP_VARIABLE:
        return sum_of(point[node->variable]);
    case OP_ADD:
        return sum_plus(values[node->left], values[node->right]);
    case OP_SUBTRACT:
        return sum_minus(values[node->left], values[node->right]);
    case OP_MULTIPLY:
        return sum_times(values[node->left], values[node->right]);
    case OP_DIVIDE:
        return sum_over(values[node->left], values[node->right]);
    case OP_NEGATE:
        return sum_negated(values[node->left]);
    default:
        if (node->operation == OP_POWER && values[node->right].high == 2)
            return sum_times(values[node->left], values[node->left]);
        return sum_of(NAN);
    }
}

static DecimalSum expression_sum(const Expression *expression, const double *point) {
    DecimalSum *values = NEW(DecimalSum, expression->count), sum = {0};
    for (int n = 0; n < expression->count && isfinite(sum.high); n++)
        sum = values[n] = node_sum(expression, n, values, point);
    free(values);
    return isfinite(sum.high) ? sum : sum_of(expression_value(expression, point));
}

// Three times a rounded third is given as 1, but no larger doubt may move the value.
static double rounded(DecimalSum sum) {
    return sum.error <= PRINTING_ERROR * fmax(1, fabs(sum.high)) ? sum_value(sum) : sum.high;
}

static DecimalSum without_costs(const Objective *objective, const double *point) {
    return sum_plus(sum_of(objective->constant), expression_sum(&objective->nonlinear, point));
}

static DecimalSum follower_without_costs(const Follower *follower, const double *point) {
    DecimalSum sum = without_costs(&follower->objective, point);
    return follower->idle.count ? sum_plus(sum, expression_sum(&follower->idle, point)) : sum;
}

double problem_objective_precisely(const Problem *problem, Level level, const double *point) {
    DecimalSum sum = level == LEADER ? without_costs(&problem->objective, point)
                                     : follower_without_costs(&problem->followers.at[0], point);
    for (int f = 1; level == FOLLOWER && f < problem->followers.count; f++)
        sum = sum_plus(sum, follower_without_costs(&problem->followers.at[f], point));
    for (int j = 0; j < problem->variables.count; j++)
        if (point[j] != 0 && problem->variables.at[j].cost[level] != 0)
            sum_add_product(&sum, problem->variables.at[j].cost[level], point[j]);
    return rounded(sum);
}

double follower_objective_precisely(const Problem *problem, int follower, const double *point) {
    DecimalSum sum = follower_without_costs(&problem->followers.at[follower], point);
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        if (variable->follower == follower && point[j] != 0 && variable->cost[FOLLOWER] != 0)
            sum_add_product(&sum, variable->cost[FOLLOWER], point[j]);
    }
    return rounded(sum);
}
