// The follower's optimality conditions as two LPs that share no column: the primal block in (x, y),
// and the follower's dual polyhedron. Only the pairs tie them: in each, one slack must be 0.
#pragma once

#include "lp/lp.h"
#include "model/squares.h"
#include "task/task.h"

#include <math.h>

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

enum { CUTS_PER_CURVE = 4 };

// One square of a quadratic objective: the column `height` stands for the square of the column
// `base`, and is held to it by cuts in rows of its own.
typedef struct {
    int base, height, first_row;
    double cost; // of the height; negative for a concave square
    double
        sharpness; // the factor on its cuts, so that the LP's tolerance is worth little objective
} Curve;

typedef struct {
    const Problem *problem;
    TaskHost *host;
    LpContext context;
    ObjectiveClass kind;
    bool nonlinear_rows; // the primal block leaves these out

    Lp *lp[BLOCK_COUNT];
    int columns[BLOCK_COUNT], variables[BLOCK_COUNT];
    // The problem's variables and rows come first among the primal block's. Original = scaled *
    // unit.
    double *unit[BLOCK_COUNT];
    double cost_unit, cost_offset;
    LIST(Pair) pairs;
    LIST(int) integers;
    LIST(Curve) curves;

    bool exact; // the blocks are solved in rational arithmetic, and no tolerance applies

    // Of the latest solves
    bool on_ray;    // the primal block is unbounded
    double *slacks; // by pair: the primal slack, with its growth along the ray
    double *costs[BLOCK_COUNT];
    double *point, *ray; // in the problem's own units

    // See witness.h; NULL outside debugging
    double *witness[BLOCK_COUNT];
    double witness_value;
} Kkt;

typedef struct {
    // Empty ones at the end, for a method's own use: columns in both blocks, rows in the primal
    // one.
    int spare_columns, spare_rows;
    bool without_leader_rows;
    bool without_curves; // a quadratic objective is then treated as a general one
} KktShape;

// The Kkt must stay where it is until kkt_free. For CLASS_GENERAL the primal block has no costs.
void kkt_build(Kkt *kkt, const Problem *problem, const Settings *settings, TaskHost *host,
               KktShape shape);
void kkt_free(Kkt *kkt);

static inline double slack_at(const Slack *slack, const double *values) {
    return slack->side * (values[slack->variable] - slack->bound);
}

// Up to this a slack or a multiplier counts as 0.
static inline double kkt_tolerance(const Kkt *kkt) {
    return kkt->exact ? 0 : LP_FEASIBILITY;
}

// From a bound on the primal block's objective to one on the leader's, minimised.
static inline double kkt_leader_bound(const Kkt *kkt, double lp_bound) {
    if (kkt->kind == CLASS_GENERAL && lp_bound < INFINITY)
        return -INFINITY;
    return lp_bound * kkt->cost_unit + kkt->cost_offset;
}

static inline double kkt_lp_value(const Kkt *kkt, double leader_value) {
    return (leader_value - kkt->cost_offset) / kkt->cost_unit;
}

// The host's cutoff in the primal block's units.
static inline double kkt_cutoff(const Kkt *kkt) {
    return kkt->kind == CLASS_GENERAL ? INFINITY : kkt_lp_value(kkt, kkt->host->cutoff);
}

static inline void kkt_count(const Kkt *kkt, Counter counter) {
    kkt->host->report.counters.of[counter]++;
}

static inline bool kkt_interrupted(const Kkt *kkt) {
    return kkt->host->poll(kkt->host) == ORDER_STOP;
}
