// The master's cuts, and the LP that bounds theta with them over a box.
#pragma once

#include "enum/benders/master.h"
#include "lp/lp.h"

typedef struct {
    CutKind kind;
    double value;
    double *slopes;
} Cut;

typedef struct {
    int size; // of z
    LIST(Cut) cuts;
    double theta_unit; // 0 before the first optimality cut
    Counters counters;
    LpContext context;
    Lp *lp;
} CutSet;

// The set must stay where it is until cut_set_free.
void cut_set_init(CutSet *set, int size, const Settings *settings);
void cut_set_free(CutSet *set);
// Takes over the slopes.
void cut_set_add(CutSet *set, Cut cut);

// A box is its lower ends and then its upper ends. Returns a proven bound, and writes a point of
// the box: the LP's best, unless the bound has reached the cutoff.
double cut_set_bound(CutSet *set, const double *box, double cutoff, double *point);
