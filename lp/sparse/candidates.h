// The variables that a pivot could improve, with their scores, kept up to date entry by entry so
// that pricing need not look at the rest.
#pragma once

#include "lp/engine.h"
#include "lp/sparse/compressed.h"

typedef struct {
    Packed scores;
    int *place; // by variable: one more than its place in `scores`, or 0
} Candidates;

// A score of 0 takes the variable off the list.
static inline void candidates_set(Candidates *candidates, int variable, double score) {
    Packed *scores = &candidates->scores;
    int at = candidates->place[variable] - 1;
    if (score > 0 && at >= 0) {
        scores->value[at] = score;
    } else if (score > 0) {
        packed_add(scores, variable, score);
        candidates->place[variable] = scores->count;
    } else if (at >= 0) {
        scores->count--;
        scores->value[at] = scores->value[scores->count];
        scores->index[at] = scores->index[scores->count];
        candidates->place[scores->index[at]] = at + 1;
        candidates->place[variable] = 0;
    }
}

static inline void candidates_clear(Candidates *candidates) {
    while (candidates->scores.count)
        candidates->place[candidates->scores.index[--candidates->scores.count]] = 0;
}

// NO_VARIABLE if there is none.
static inline int candidates_best(const Candidates *candidates) {
    const Packed *scores = &candidates->scores;
    int best = NO_VARIABLE;
    double top = 0;
    for (int e = 0; e < scores->count; e++)
        if (__builtin_expect(scores->value[e] > top, 0)) {
            top = scores->value[e];
            best = scores->index[e];
        }
    return best;
}
