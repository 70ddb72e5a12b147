// The variables that a pivot could improve, with their scores, kept up to date entry by entry so
// that pricing need not look at the rest. Scores come and go at random, so nothing here branches.
#pragma once

#include "lp/engine.h"
#include "lp/sparse/compressed.h"

typedef struct {
    double *score;  // by variable
    bool *listed;   // by variable
    int *at, count; // all with a score, and some that have lost theirs
} Candidates;

// The square, or 0 up to the tolerance.
static inline double square_above(double value, double tolerance) {
    Lanes both = {value, value};
    return ((Lanes)((LaneMask)(both * both) & (both > tolerance)))[0];
}

// A score of 0 takes the variable off the list, at the next candidates_best.
static inline void candidates_set(Candidates *candidates, int variable, double score) {
    bool listed = candidates->listed[variable], wanted = score > 0;
    candidates->score[variable] = score;
    candidates->at[candidates->count] = variable;
    candidates->count += wanted & !listed;
    candidates->listed[variable] = wanted | listed;
}

static inline void candidates_clear(Candidates *candidates) {
    while (candidates->count)
        candidates->listed[candidates->at[--candidates->count]] = false;
}

// NO_VARIABLE if there is none.
static inline int candidates_best(Candidates *candidates) {
    Candidates kept = {candidates->score, candidates->listed, candidates->at, 0};
    int best = NO_VARIABLE;
    double top = 0;
    for (int e = 0, end = candidates->count; e < end; e++) {
        int variable = kept.at[kept.count] = kept.at[e];
        double score = kept.score[variable];
        kept.count += kept.listed[variable] = score > 0;
        if (__builtin_expect(score > top, 0)) {
            top = score;
            best = variable;
        }
    }
    candidates->count = kept.count;
    return best;
}
