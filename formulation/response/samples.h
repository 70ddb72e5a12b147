// Responses kept for a min-max problem. Each is feasible for every x that agrees with its own on a
// few pinned variables, and bounds the follower's cost for all of those.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// A set of given variables, as bits.
typedef uint64_t Word;
enum { WORD_BITS = 64 };

static inline bool set_has(const Word *set, int n) {
    return set[n / WORD_BITS] >> n % WORD_BITS & 1;
}

static inline void set_add(Word *set, int n) {
    set[n / WORD_BITS] |= (Word)1 << n % WORD_BITS;
}

static inline void set_remove(Word *set, int n) {
    set[n / WORD_BITS] &= ~((Word)1 << n % WORD_BITS);
}

typedef struct {
    int words, count, next;
    double *cost;
    Word *pinned, *flipped; // `words` for each sample
} Samples;

Samples samples_new(int words);
void samples_free(Samples *samples);
// In the place of the oldest, once they are many.
void samples_add(Samples *samples, double cost, const Word *pinned, const Word *flipped);

// The sample's pinned variables, if it costs no more than that and is feasible with these flips;
// otherwise NULL.
const Word *samples_pinned(const Samples *samples, int sample, double most_cost,
                           const Word *flipped);
