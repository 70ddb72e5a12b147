#include "model/integer_follower.h"

bool admits_integer_followers(const Problem *problem, Error *error) {
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        if (variable->integer && variable->level == FOLLOWER)
            return FAIL_INPUT(error, problem->path, variable->line,
                              "the follower's variable '%s' is integer, and the follower must be "
                              "an LP; --relax follower solves the problem with it continuous",
                              variable->name);
    }
    return true;
}
