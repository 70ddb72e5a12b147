// Finds what a misspelt word most likely meant.
#pragma once

#include "base/names.h"

// Start from {.word = ...}, then offer the candidates.
typedef struct {
    const char *word;
    const char *best;
    int distance;
    char hint[160];
} Nearest;

void nearest_consider(Nearest *nearest, const char *candidate);
void nearest_consider_table(Nearest *nearest, const NameTable *table);
// "; did you mean 'x'?", or "" if nothing was close.
const char *nearest_hint(Nearest *nearest);
