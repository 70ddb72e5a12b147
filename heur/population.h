// EADP's selection and archive.
#pragma once

#include "heur/breeding.h"

typedef struct {
    uint64_t key;
    double fitness;
} Record;

typedef LIST(Record) Archive;

// NULL if the face is not there.
Record *archive_find(const Archive *archive, uint64_t key);
// Adds or improves the individuals' records, and then deletes at random down to `size`.
void archive_merge(Archive *archive, const Individuals *individuals, int64_t size, Random *random);

// Moves the offspring into the population, and keeps its best `elite` and a random choice of the
// rest. The union is a set: a repeat survives only where there are too few others.
void select_survivors(Individuals *population, Individuals *offspring, int64_t size, int64_t elite,
                      Random *random);
