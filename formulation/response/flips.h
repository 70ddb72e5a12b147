// An x of binary variables as the set of those that have left their resting values, and what
// its response proves about the x with further flips.
#pragma once

#include "follower/budget.h"
#include "follower/oracle.h"
#include "formulation/response/samples.h"
#include "relaxation/decision.h"

// A place is a variable's number among the given ones.
typedef struct {
    Oracle *oracle;
    Budgets budgets;
    int count, words;
    int *place; // by variable
    bool min_max;
    Samples samples;
    double *limits; // by side: its response_limit for all x
    // Flips that lower the leader's own cost, that loosen a side of the follower's, and that loosen
    // any side.
    Word *gaining, *helping, *loosening;
    bool any_gaining, any_loosening;

    double *x; // by variable
    Word *flipped;
    int flip_count;
    Word *open; // the flips that the node still allows
    Word *last; // those of them after which the budgets allow no other
    int most_more;
} Flips;

void flips_init(Flips *flips, Oracle *oracle);
void flips_free(Flips *flips);

// Sets x and `open` from the node's bounds.
void flips_read(Flips *flips, const Relaxation *relaxation);
// Narrows `open` by the budgets, and sets `last` and `most_more`. False if x is beyond them.
bool flips_survey(Flips *flips);
void flips_toggle(Flips *flips, int place);
Decision flips_decision(const Flips *flips, int place, bool flipped);

typedef struct {
    LpStatus status; // of the follower's LP
    double cost;     // the follower's, if it has an optimum
    double bound;    // proven for the leader's objective at this x
    bool sampled;    // the response was kept
} Answered;

// Solves for x and offers it. With an optimum, `pinned` gets the variables whose change could make
// that infeasible.
Answered flips_evaluate(Flips *flips, double cutoff, Word *pinned);
// The open flips of which any better x has one; the answer's bound holds for the other x.
void flips_threats(const Flips *flips, Answered answer, const Word *pinned, Word *threats);
// Directly after flips_evaluate: a bound for x with any further flips.
double flips_bound_of_supersets(Flips *flips, Answered answer);
// In a min-max problem: a response that costs no more keeps x from beating the incumbent.
double flips_most_cost(const Flips *flips);
