// Who gives work to whom. With many ranks the master deals only with foremen, and each of those
// with the rest of a team of neighbouring ranks.
#pragma once

#include "worker/runner.h"

// A leader's crew, by post. Post 0 is the leader itself.
typedef struct {
    int leader, posts;
    int ranks_per_post; // above 1 where the posts are foremen
} Roster;

// Of the master, or of a foreman. Any other rank has a roster of no posts.
Roster roster_of(const Job *job, int ranks, int rank);
// The rank that gives this one its work.
int roster_leader_of(const Job *job, int ranks, int rank);

int roster_rank(const Roster *roster, int post);
int roster_post(const Roster *roster, int rank);
