// The follower's optimality conditions as two LPs that share no column: the primal block in (x, y),
// and the follower's dual polyhedron. Only the pairs tie them: in each, one slack must be 0.
#pragma once

#include "lp/lp.h"
#include "model/problem.h"

typedef enum { PRIMAL, DUAL, BLOCK_COUNT } Block;

// The distance of an LP variable from one of its first bounds, in scaled units.
typedef struct {
    int variable;
    double bound;
    double side; // 1 for a lower bound, -1 for an upper one
} Slack;

enum { NO_PAIR = -1 };

typedef struct {
    Slack slack[BLOCK_COUNT]; // a follower's inequality, and its multiplier
    double weight;            // makes the products of different pairs' slacks comparable
    int opposite;             // the pair of the same row's or variable's other bound
} Pair;

typedef struct {
    const Problem *problem;
    Lp *lp[BLOCK_COUNT];
    int variables[BLOCK_COUNT];
    // The problem's variables are the primal block's first columns. Original = scaled * unit.
    double *unit;
    double cost_unit, cost_offset;
    LIST(Pair) pairs;
    LIST(int) integers;
} Kkt;

void kkt_build(Kkt *kkt, const Problem *problem, const LpContext *context);
void kkt_free(Kkt *kkt);

static inline double slack_at(const Slack *slack, const double *values) {
    return slack->side * (values[slack->variable] - slack->bound);
}

// Between the primal block's objective and the leader's, minimised.
static inline double kkt_leader_value(const Kkt *kkt, double lp_value) {
    return lp_value * kkt->cost_unit + kkt->cost_offset;
}

static inline double kkt_lp_value(const Kkt *kkt, double leader_value) {
    return (leader_value - kkt->cost_offset) / kkt->cost_unit;
}
