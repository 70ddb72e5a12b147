#include "follower/structure.h"

#include "base/components.h"
#include "base/tolerances.h"

#include <assert.h>
#include <math.h>

// Without the follower's variables: -1.
static int first_follower_variable(const Problem *problem, const Row *row) {
    for (int t = 0; t < row->terms.count; t++)
        if (problem->variables.at[row->terms.at[t].variable].level == FOLLOWER)
            return row->terms.at[t].variable;
    return -1;
}

static void sort_rows(Structure *structure, int *parent) {
    const Problem *problem = structure->problem;
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        int first = first_follower_variable(problem, row);
        Indices *kind = first < 0              ? &structure->leader_rows
                        : row->level == LEADER ? &structure->coupling_rows
                                               : &structure->follower_rows;
        PUSH(*kind, i);
        for (int t = 0; kind == &structure->follower_rows && t < row->terms.count; t++) {
            int j = row->terms.at[t].variable;
            if (problem->variables.at[j].level == FOLLOWER)
                components_join(parent, j, first);
            else
                structure->links[j] = true;
        }
    }
}

static void find_blocks(Structure *structure, int *parent) {
    const Problem *problem = structure->problem;
    int *block_of = NEW(int, problem->variables.count);
    for (int v = 0; v < structure->follower_variables.count; v++) {
        int j = structure->follower_variables.at[v], *block = &block_of[components_root(parent, j)];
        if (!*block) {
            PUSH(structure->blocks, (FollowerBlock){0});
            *block = structure->blocks.count;
        }
        PUSH(structure->blocks.at[*block - 1].variables, j);
    }
    for (int r = 0; r < structure->follower_rows.count; r++) {
        int i = structure->follower_rows.at[r];
        int root = components_root(parent, first_follower_variable(problem, &problem->rows.at[i]));
        PUSH(structure->blocks.at[block_of[root] - 1].rows, i);
    }
    free(block_of);
}

static double find_opposition(const Structure *structure) {
    const Problem *problem = structure->problem;
    double ratio = 0;
    for (int v = 0; v < structure->follower_variables.count; v++) {
        int j = structure->follower_variables.at[v];
        double own = follower_cost(problem, j), other = leader_cost(problem, j);
        ratio = ratio == 0 && own != 0 ? -other / own : ratio;
        if ((own != 0 && ratio <= 0) ||
            fabs(other + ratio * own) > STRUCTURE_TOLERANCE * fabs(other))
            return 0;
    }
    return problem->objective.nonlinear.count ? 0 : ratio;
}

Structure structure_of(const Problem *problem) {
    assert(follower_is_plain(problem));
    int variables = problem->variables.count, *parent = components_new(variables);
    Structure structure = {.problem = problem,
                           .lower = NEW(double, variables),
                           .upper = NEW(double, variables),
                           .links = NEW(bool, variables)};
    sort_rows(&structure, parent);
    for (int j = 0; j < variables; j++) {
        const Variable *variable = &problem->variables.at[j];
        structure.lower[j] =
            variable->integer ? ceil(variable->lower - LP_FEASIBILITY) : variable->lower;
        structure.upper[j] =
            variable->integer ? floor(variable->upper + LP_FEASIBILITY) : variable->upper;
        if (variable->level == FOLLOWER)
            PUSH(structure.follower_variables, j);
        if (structure.links[j] || variable->integer)
            PUSH(structure.given, j);
        if (!structure.links[j])
            continue;
        PUSH(structure.linking, j);
        bool countable = variable->integer && isfinite(variable->upper - variable->lower);
        structure.continuous_linking += !countable;
        structure.general_linking += countable && !structure_is_binary(&structure, j);
    }
    find_blocks(&structure, parent);
    structure.opposition = find_opposition(&structure);
    free(parent);
    return structure;
}

void structure_free(Structure *structure) {
    for (int b = 0; b < structure->blocks.count; b++) {
        free(structure->blocks.at[b].variables.at);
        free(structure->blocks.at[b].rows.at);
    }
    free(structure->blocks.at);
    free(structure->lower);
    free(structure->upper);
    free(structure->links);
    free(structure->linking.at);
    free(structure->given.at);
    free(structure->follower_variables.at);
    free(structure->follower_rows.at);
    free(structure->coupling_rows.at);
    free(structure->leader_rows.at);
}

bool structure_is_min_max(const Structure *structure) {
    const Problem *problem = structure->problem;
    for (int j = 0; j < problem->variables.count; j++)
        if (problem->variables.at[j].level == LEADER && !problem->variables.at[j].integer &&
            leader_cost(problem, j) != 0)
            return false;
    return structure->opposition > 0;
}
