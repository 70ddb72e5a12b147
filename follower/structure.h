// What the matrix says about a problem with one linear follower. No name plays a part.
#pragma once

#include "model/problem.h"

// Variables of the follower that share no row with its others.
typedef struct {
    Indices variables, rows;
} FollowerBlock;

typedef struct {
    const Problem *problem;
    double *lower, *upper; // by variable; whole for an integer one
    bool *links;           // by variable: it is the leader's, and in a row with the follower's
    Indices linking, follower_variables, follower_rows;
    Indices given;         // the linking and the integer variables: what a response is to
    Indices coupling_rows; // the leader's that hold the follower's variables
    Indices leader_rows;   // without those, whoever's they are
    LIST(FollowerBlock) blocks;
    int continuous_linking,
        general_linking; // how many are not binary; unbounded counts as continuous
    // If positive, the leader's costs on the follower's variables are minus this times the
    // follower's.
    double opposition;
} Structure;

Structure structure_of(const Problem *problem);
void structure_free(Structure *structure);

static inline bool structure_is_binary(const Structure *structure, int j) {
    return structure->problem->variables.at[j].integer &&
           structure->upper[j] - structure->lower[j] <= 1;
}

static inline FollowerBlock structure_whole_follower(const Structure *structure) {
    return (FollowerBlock){structure->follower_variables, structure->follower_rows};
}

// The leader loses what the follower gains, and pays for nothing else but its integer variables.
bool structure_is_min_max(const Structure *structure);

// As minimised.
static inline double leader_cost(const Problem *problem, int j) {
    return problem->objective.sense * problem->variables.at[j].cost[LEADER];
}
