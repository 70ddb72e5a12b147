// A primal heuristic for large trees: short searches in which most inequalities and integers stay
// as they are at the best known point.
#pragma once

#include "enum/tree/search.h"

// Zeroed at first.
typedef struct {
    double allowance; // nodes that may still go to neighbourhoods
    double widening;  // the logarithm of how much more is freed than at first
    int searches;
    // The best value when last looked at, and the size of the whole search when that was new
    double best_value, best_since;
} Neighbourhoods;

// Between tasks: spends the allowance. The next task only seeds the choices.
void neighbourhoods_search(Neighbourhoods *near, Search *search, const Task *next);
// Adds to the allowance, for nodes of the tree itself.
void neighbourhoods_earn(Neighbourhoods *near, const Search *search, int64_t nodes);
