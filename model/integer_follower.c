#include "model/integer_follower.h"

#include "model/squares.h"

#include <math.h>

#define OR_RELAX "or pass --relax follower to make the followers continuous"

bool has_integer_follower(const Problem *problem) {
    for (int j = 0; j < problem->variables.count; j++)
        if (problem->variables.at[j].integer && problem->variables.at[j].level == FOLLOWER)
            return true;
    return false;
}

// A row without the follower's own variables restricts only the others, and changes no response.
static bool is_felt(const Problem *problem, const Row *row) {
    for (int t = 0; row->level == FOLLOWER && t < row->terms.count; t++)
        if (row_restricts(row, &problem->variables.at[row->terms.at[t].variable]))
            return true;
    return false;
}

static bool admits_row(const Problem *problem, const Row *row, Error *error) {
    if (row->nonlinear.count)
        return FAIL_INPUT(error, problem->path, row->line,
                          "the row '%s' is not linear, and with an integer follower all rows must "
                          "be; write it in linear terms, " OR_RELAX,
                          row->name);
    for (int t = is_felt(problem, row) ? 0 : row->terms.count; t < row->terms.count; t++) {
        const Variable *variable = &problem->variables.at[row->terms.at[t].variable];
        if (variable->level == LEADER && !variable->integer)
            return FAIL_INPUT(error, problem->path, row->line,
                              "the leader's variable '%s' is continuous and stands in the "
                              "follower's row '%s'; with an integer follower the optimum may then "
                              "not exist. Make it integer, " OR_RELAX,
                              variable->name, row->name);
        if (variable->level == FOLLOWER && !follower_owns(variable, row->follower))
            return FAIL_INPUT(
                error, problem->path, row->line,
                "the row '%s' holds '%s' of another follower, and with an integer "
                "follower an equilibrium may then not exist; merge the two, " OR_RELAX,
                row->name, variable->name);
    }
    return true;
}

static bool admits_cost(const Problem *problem, int follower, Error *error) {
    const Objective *objective = &problem->followers.at[follower].objective;
    for (int n = 0; n < objective->nonlinear.count; n++) {
        const ExpressionNode *node = &objective->nonlinear.at[n];
        if (node->operation == OP_VARIABLE &&
            follower_owns(&problem->variables.at[node->variable], follower))
            return FAIL_INPUT(error, problem->path, objective->line,
                              "the follower's objective is not linear in '%s', and with an integer "
                              "follower it must be; give it a constant cost, " OR_RELAX,
                              problem->variables.at[node->variable].name);
    }
    return true;
}

static bool admits_leader(const Problem *problem, Error *error) {
    for (int j = 0; j < problem->variables.count; j++)
        if (problem->variables.at[j].is_dual)
            return FAIL_INPUT(error, problem->path, problem->variables.at[j].line,
                              "%s cannot be used where a follower has integer variables; leave it "
                              "out, " OR_RELAX,
                              problem->variables.at[j].name);
    const Objective *objective = &problem->objective;
    if (objective->nonlinear.count && objective_class(problem) == CLASS_GENERAL)
        return FAIL_INPUT(error, problem->path, objective->line,
                          "with an integer follower the leader's objective must be linear or "
                          "quadratic; rewrite it, " OR_RELAX);
    for (int n = 0; n < objective->nonlinear.count; n++) {
        if (objective->nonlinear.at[n].operation != OP_VARIABLE)
            continue;
        const Variable *variable = &problem->variables.at[objective->nonlinear.at[n].variable];
        if (isinf(variable->upper - variable->lower))
            return FAIL_INPUT(error, problem->path, variable->line,
                              "'%s' is in a quadratic term, which with an integer follower needs "
                              "both bounds; state them, " OR_RELAX,
                              variable->name);
    }
    return true;
}

bool admits_integer_followers(const Problem *problem, Error *error) {
    if (!has_integer_follower(problem))
        return true;
    bool admitted = admits_leader(problem, error);
    for (int f = 0; admitted && f < problem->followers.count; f++)
        admitted = admits_cost(problem, f, error);
    for (int i = 0; admitted && i < problem->rows.count; i++)
        admitted = admits_row(problem, &problem->rows.at[i], error);
    return admitted;
}
