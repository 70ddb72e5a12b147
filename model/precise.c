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
double problem_objective_precisely(const Problem *problem, Level level, const double *point) {
    const Objective *objective = level_objective(problem, level);
    DecimalSum sum =
        sum_plus(sum_of(objective->constant), expression_sum(&objective->nonlinear, point));
    for (int j = 0; j < problem->variables.count; j++)
        if (point[j] != 0 && problem->variables.at[j].cost[level] != 0)
            sum_add_product(&sum, problem->variables.at[j].cost[level], point[j]);
    return sum.error <= PRINTING_ERROR * fmax(1, fabs(sum.high)) ? sum_value(sum) : sum.high;
}
