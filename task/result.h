// Verified points, and what a run proved.
#pragma once

#include "model/problem.h"

// A zeroed Solution holds no point.
typedef struct {
    double *point; // by variable
    double *duals; // by row: the rate at which the follower's optimum moves with the row's bound
    double *ray;   // if set, point + t ray is feasible for every t >= 0 and improves without end
} Solution;

// The leader's objective as minimised: infinity without a point, minus infinity with a ray.
double solution_value(const Solution *solution, const Problem *problem);
void solution_pack(const Solution *solution, const Problem *problem, Bytes *bytes);
Solution solution_unpack(ByteReader *reader, const Problem *problem);
Solution solution_copy(const Solution *solution, const Problem *problem);
void solution_free(Solution *solution);

typedef enum {
    STATUS_OPEN,
    STATUS_FEASIBLE,
    STATUS_OPTIMAL,
    STATUS_INFEASIBLE,
    STATUS_UNBOUNDED
} Status;

typedef enum { STOP_NONE, STOP_TIME, STOP_NODES, STOP_SIGNAL, STOP_MEMORY, STOP_ERROR } StopReason;

typedef enum {
    INFEASIBLE_NOT,
    INFEASIBLE_ROWS,
    INFEASIBLE_FOLLOWER_UNBOUNDED,
    INFEASIBLE_LEADER_ROWS,
    INFEASIBLE_UNTOLD
} Infeasibility;

// Each row: identifier, JSON key. Summed over all ranks. From NAMED_COUNTERS on they are a method's
// own.
#define COUNTERS(X)                                     \
    X(COUNT_NODES, "nodes")                             \
    X(COUNT_TASKS, "tasks")                             \
    X(COUNT_PIVOTS, "lp_iterations")                    \
    X(COUNT_REBUILDS, "tableau_rebuilds")               \
    X(COUNT_FALLBACKS, "glpk_fallbacks")                \
    X(COUNT_VERIFIED, "points_verified")                \
    X(COUNT_REJECTED, "points_rejected")                \
    X(COUNT_UNRESOLVED, "unresolved_nodes")             \
    X(COUNT_BOUNDLESS, "nodes_without_bounds")          \
    X(COUNT_UNPROVEN, "nodes_left_unproven")            \
    X(COUNT_LOCAL_SOLVES, "local_solves")               \
    X(COUNT_CUTS, "cuts")                               \
    X(COUNT_BUSY_MICROSECONDS, "task_microseconds")     \
    X(COUNT_MASTER_MICROSECONDS, "master_microseconds") \
    X(COUNT_EXACT_SOLVES, "exact_solves")

#define AS_IDENTIFIER(identifier, key) identifier,
typedef enum { COUNTERS(AS_IDENTIFIER) NAMED_COUNTERS, COUNTER_COUNT = NAMED_COUNTERS + 4 } Counter;
#undef AS_IDENTIFIER

typedef struct {
    int64_t of[COUNTER_COUNT];
} Counters;

// What a method's paper counts. The list ends at the first entry without a name.
typedef struct {
    struct {
        const char *name;
        double value;
    } of[8];
} Figures;

// What a method does beyond its paper, by the names in docs/methods.md.
typedef struct {
    const char *of[12];
    int count;
} Departures;

static inline void departures_add(Departures *departures, const char *name, bool applies) {
    if (applies)
        departures->of[departures->count++] = name;
}

// Objective values are in the leader's own sense, and infinite where there is none.
typedef struct {
    double seconds;
    int64_t nodes, open;
    double bound, incumbent;
    int busy_ranks, ranks;
} Progress;

typedef struct {
    Status status;
    StopReason stopped_by;
    Solution solution;
    double objective, bound; // as in Progress
    const char *method, *formulation;
    const char *lacks_proof; // why the method may end without one, or NULL
    Departures departures;
    Figures figures;
    Infeasibility infeasibility;
    int64_t peak_pool_bytes;
    char failure[256]; // what ended the run early, or ""
    int64_t seed;
    int ranks;
    double seconds;
    Counters counters;
} Result;

const char *status_name(Status status);
// NULL for STOP_NONE.
const char *stop_reason_name(StopReason reason);
// NULL for INFEASIBLE_NOT.
const char *infeasibility_text(Infeasibility reason);
// Why the status is `open` or `feasible`; NULL for the others.
const char *unproven_text(const Result *result);
const char *counter_name(Counter counter);
// Infinite unless both are finite.
double relative_gap(double objective, double bound);
