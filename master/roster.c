#include "master/roster.h"

#include "mpi/link.h"

enum { MOST_RANKS_WITHOUT_TEAMS = 96, TEAM_SIZE = 32 };

// A director must see every report, and a node limit is exact only under one leader.
static int team_size(const Job *job, int ranks) {
    int64_t size = job->settings->team_size;
    if (!size)
        size = ranks > MOST_RANKS_WITHOUT_TEAMS ? TEAM_SIZE : 1;
    bool possible = !job->method->director && job->settings->node_limit == INT64_MAX;
    return possible && size < ranks ? (int)size : 1;
}

// Teams start at multiples of their size, as machines do. The master takes the first's first rank.
static int foreman_of_team(int team, int size) {
    return team ? team * size : MASTER_RANK + 1;
}

Roster roster_of(const Job *job, int ranks, int rank) {
    int size = team_size(job, ranks), team = rank / size, end = (team + 1) * size;
    if (rank == MASTER_RANK)
        return (Roster){rank, size == 1 ? ranks : 1 + (ranks + size - 1) / size, size};
    bool leads = size > 1 && rank == foreman_of_team(team, size);
    return (Roster){rank, leads ? (end < ranks ? end : ranks) - rank : 0, 1};
}

int roster_leader_of(const Job *job, int ranks, int rank) {
    int size = team_size(job, ranks), foreman = foreman_of_team(rank / size, size);
    return size == 1 || rank == foreman ? MASTER_RANK : foreman;
}

int roster_rank(const Roster *roster, int post) {
    if (roster->ranks_per_post == 1 || !post)
        return roster->leader + post;
    return foreman_of_team(post - 1, roster->ranks_per_post);
}

int roster_post(const Roster *roster, int rank) {
    if (roster->ranks_per_post == 1)
        return rank - roster->leader;
    return 1 + rank / roster->ranks_per_post;
}
