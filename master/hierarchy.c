#include "master/hierarchy.h"

#include "mpi/link.h"

enum { MOST_RANKS_WITHOUT_TEAMS = 96, TEAM_SIZE = 32 };

// A director must see every report, and a node limit is exact only under one scheduler.
static int team_size(const Job *job, int ranks) {
    int64_t size = job->settings->team_size;
    if (!size)
        size = ranks > MOST_RANKS_WITHOUT_TEAMS ? TEAM_SIZE : 1;
    bool possible = !job->method->director && job->settings->node_limit == INT64_MAX;
    return possible && size < ranks ? (int)size : 1;
}

// Teams start at multiples of their size, as machines do. The master takes the first's first rank.
static int submaster_of_team(int team, int size) {
    return team ? team * size : MASTER_RANK + 1;
}

Hierarchy hierarchy_of(const Job *job, int ranks, int rank) {
    int size = team_size(job, ranks), team = rank / size, end = (team + 1) * size;
    if (rank == MASTER_RANK)
        return (Hierarchy){rank, size == 1 ? ranks : 1 + (ranks + size - 1) / size, size};
    bool is_submaster = size > 1 && rank == submaster_of_team(team, size);
    return (Hierarchy){rank, is_submaster ? (end < ranks ? end : ranks) - rank : 0, 1};
}

int hierarchy_master_of(const Job *job, int ranks, int rank) {
    int size = team_size(job, ranks), submaster = submaster_of_team(rank / size, size);
    return size == 1 || rank == submaster ? MASTER_RANK : submaster;
}

int hierarchy_rank(const Hierarchy *hierarchy, int index) {
    if (hierarchy->ranks_per_worker == 1 || !index)
        return hierarchy->master + index;
    return submaster_of_team(index - 1, hierarchy->ranks_per_worker);
}

int hierarchy_index(const Hierarchy *hierarchy, int rank) {
    if (hierarchy->ranks_per_worker == 1)
        return rank - hierarchy->master;
    return 1 + rank / hierarchy->ranks_per_worker;
}
