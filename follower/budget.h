// Rows of the leader that let only a few binary variables leave their resting values.
#pragma once

#include "follower/structure.h"

// One side of a row: the weights of the variables that are flipped add up to at most `room`.
typedef struct {
    double *weight; // by given variable; negative where a flip makes room
    double room;
} Budget;

typedef struct {
    LIST(Budget) rows;
    double *rest;   // by given variable: its value unless it is flipped
    double choices; // at least as many as there are values of x
    int most_flips;
    bool listed; // all given variables are binary; otherwise nothing else here is set
} Budgets;

Budgets budgets_of(const Structure *structure);
void budgets_free(Budgets *budgets);
