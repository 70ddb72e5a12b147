#include "formulation/response/samples.h"

#include "base/memory.h"

#include <string.h>

enum { MOST_SAMPLES = 1000 };

Samples samples_new(int words) {
    return (Samples){.words = words,
                     .cost = NEW(double, MOST_SAMPLES),
                     .pinned = NEW(Word, (size_t)MOST_SAMPLES * (size_t)words),
                     .flipped = NEW(Word, (size_t)MOST_SAMPLES * (size_t)words)};
}

void samples_free(Samples *samples) {
    free(samples->cost);
    free(samples->pinned);
    free(samples->flipped);
}

void samples_add(Samples *samples, double cost, const Word *pinned, const Word *flipped) {
    size_t words = (size_t)samples->words, at = (size_t)samples->next * words;
    samples->cost[samples->next] = cost;
    memcpy(samples->pinned + at, pinned, words * sizeof(Word));
    memcpy(samples->flipped + at, flipped, words * sizeof(Word));
    samples->next = (samples->next + 1) % MOST_SAMPLES;
    samples->count += samples->count < MOST_SAMPLES;
}

const Word *samples_pinned(const Samples *samples, int sample, double most_cost,
                           const Word *flipped) {
    if (samples->cost[sample] > most_cost)
        return NULL;
    size_t at = (size_t)sample * (size_t)samples->words;
    const Word *pinned = samples->pinned + at, *own = samples->flipped + at;
    for (int w = 0; w < samples->words; w++)
        if ((own[w] ^ flipped[w]) & pinned[w])
            return NULL;
    return pinned;
}
