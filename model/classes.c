#include "model/classes.h"

#include "model/integer_follower.h"

bool admits_followers(const Problem *problem, Error *error) {
    bool integer = false;
    for (int j = 0; j < problem->variables.count; j++)
        integer |= problem->variables.at[j].level == FOLLOWER && problem->variables.at[j].integer;
    for (int f = 0; f < problem->followers.count; f++)
        if (problem->followers.at[f].objective.nonlinear.count)
            return FAIL_INPUT(error, problem->path, problem->followers.at[f].objective.line,
                              "the follower's objective is not linear");
    for (int i = 0; i < problem->rows.count; i++)
        if (problem->rows.at[i].level == FOLLOWER && problem->rows.at[i].nonlinear.count)
            return FAIL_INPUT(error, problem->path, problem->rows.at[i].line,
                              "the follower's row is not linear");
    if (problem_size(problem).duals || (!integer && problem->followers.count > 1))
        return FAIL_INPUT(error, problem->path, 0,
                          "dual() and several continuous followers cannot be solved");
    return admits_integer_followers(problem, error);
}
