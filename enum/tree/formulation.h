// All that the tree knows of what makes a point feasible beyond its relaxation and integrality.
#pragma once

#include "base/random.h"
#include "relaxation/decision.h"

typedef struct Search Search;

typedef enum {
    NODE_OPEN,  // this step settled nothing
    NODE_AGAIN, // the node has changed, and must be solved again
    NODE_CLOSED,
    NODE_SPLIT,
    NODE_INTERRUPTED,
} Outcome;

// A child as the move of one variable of one LP, whose ratio test may then rule it out.
typedef struct {
    Lp *lp;
    int variable;
    double target;
    double cutoff; // for that LP's objective
} Move;

// Each takes Formulation.self. All but `release` may be NULL.
typedef struct {
    void (*release)(void *self);

    // Its own state follows the relaxation's LP: pushed, popped and told of each decision.
    void (*push)(void *self);
    void (*pop)(void *self);
    int (*room)(const void *self); // as lp_room
    void (*apply)(void *self, Decision decision);

    // Once, before any task: solves and strengthens the root.
    void (*prepare)(void *self, Search *search);
    // Replaces examine_node, which it may call.
    Outcome (*examine)(void *self, Search *search);
    // For a relaxation that has just been solved to a point or a ray. It may prune, fix or cut.
    // With NODE_OPEN it has added a candidate for each of its conditions that the solution
    // violates.
    Outcome (*inspect)(void *self, Search *search);
    // For DECIDE_SLACK, which the relaxation does not feel.
    Move (*slack_move)(void *self, int inequality);

    // After `inspect`: offers feasible points near the solution, and leaves the node as it was.
    void (*find_points)(void *self, Search *search);
    // After `inspect`, under a push: tightens the relaxation until every point of it with whole
    // integer variables is feasible.
    void (*enter_face)(void *self);
} FormulationOperations;

typedef struct {
    const char *name;
    Relaxation *relaxation; // its own
    void *self;
    const FormulationOperations *operations;
} Formulation;
