// SplitMix64: the same numbers from the same seed on any machine.
#pragma once

#include <stdint.h>

typedef struct {
    uint64_t state;
} Random;

static inline uint64_t random_bits(Random *random) {
    uint64_t bits = random->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

// In [0, 1).
static inline double random_unit(Random *random) {
    return (double)(random_bits(random) >> 11) * 0x1p-53;
}

// Both ends included.
static inline int random_between(Random *random, int low, int high) {
    uint64_t bits = random_bits(random);
    return high <= low ? low : low + (int)(bits % ((uint64_t)(high - low) + 1));
}
