#include "task/scope.h"

#include "model/squares.h"

#include <math.h>

static bool admits_objective(Scope scope, const Problem *problem, Error *error) {
    static const char *const needs[] = {"a linear", "a linear or quadratic", "a differentiable"};
    const Objective *objective = &problem->objective;
    ObjectiveClass kind = objective_class(problem);
    bool kinked = expression_uses(&objective->nonlinear, OP_ABS);
    ObjectiveScope least = kind == CLASS_LINEAR    ? TAKES_LINEAR
                           : kind != CLASS_GENERAL ? TAKES_QUADRATIC
                           : kinked                ? TAKES_ANY
                                                   : TAKES_SMOOTH;
    if (least > scope.objectives)
        return FAIL_INPUT(error, problem->path, objective->line,
                          "%s needs %s leader objective, and this one %s %s; --method bnb takes it",
                          method_choice_name(scope.method), needs[scope.objectives],
                          kinked ? "uses" : "is of the class",
                          kinked ? "abs" : objective_class_name(kind));
    for (int i = 0; i < problem->rows.count && scope.objectives != TAKES_ANY; i++)
        if (problem->rows.at[i].nonlinear.count)
            return FAIL_INPUT(error, problem->path, problem->rows.at[i].line,
                              "%s needs linear rows, and '%s' is not; --method bnb takes it",
                              method_choice_name(scope.method), problem->rows.at[i].name);
    return true;
}

static bool admits_integers(Scope scope, const Problem *problem, Error *error) {
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        if (variable->integer && scope.integers == NO_INTEGERS)
            return FAIL_INPUT(error, problem->path, variable->line,
                              "%s needs continuous variables, and '%s' is integer; --method bnb "
                              "takes it, and --relax all drops integrality",
                              method_choice_name(scope.method), variable->name);
        if (variable->integer && isinf(variable->upper - variable->lower))
            return FAIL_INPUT(
                error, problem->path, variable->line,
                "%s needs both bounds on the integer variable '%s'; --method bnb does not",
                method_choice_name(scope.method), variable->name);
    }
    return true;
}

bool scope_admits(Scope scope, const Problem *problem, Error *error) {
    if (!follower_is_plain(problem))
        return FAIL_INPUT(error, problem->path, 0,
                          "%s needs one continuous, linear follower with constant costs, and no "
                          "dual(); --method bnb takes this problem",
                          method_choice_name(scope.method));
    return admits_objective(scope, problem, error) && admits_integers(scope, problem, error);
}
