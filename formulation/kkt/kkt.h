// The follower's optimality conditions as two LPs that share no column: the primal block in (x, y),
// and the follower's dual polyhedron. Only the pairs tie them: in each, one slack must be 0.
#pragma once

#include "relaxation/relaxation.h"

typedef enum { PRIMAL, DUAL, BLOCK_COUNT } Block;

enum { NO_PAIR = -1 };

typedef struct {
    Slack slack[BLOCK_COUNT]; // a follower's inequality, and its multiplier
    double weight;            // makes the products of different pairs' slacks comparable
    int opposite;             // the pair of the same row's or variable's other bound
} Pair;

// Pair p is the relaxation's inequality p.
typedef struct {
    Relaxation primal;
    LIST(Pair) pairs;
    double *slacks; // by pair: the latest measured primal slack, with its growth along the ray
    double *dual_costs;

    // For code that treats both blocks alike. The primal block's are the relaxation's own.
    const Problem *problem;
    TaskHost *host;
    Lp *lp[BLOCK_COUNT];
    int columns[BLOCK_COUNT];
    double *unit[BLOCK_COUNT];
} Kkt;

// The Kkt must stay where it is until kkt_free. Spare columns go into both blocks.
void kkt_build(Kkt *kkt, const Problem *problem, const Settings *settings, TaskHost *host,
               RelaxationShape shape);
void kkt_free(Kkt *kkt);

// A vector to gather a block's costs in.
static inline double *kkt_costs(Kkt *kkt, Block block) {
    return block == PRIMAL ? relaxation_costs(&kkt->primal) : kkt->dual_costs;
}
