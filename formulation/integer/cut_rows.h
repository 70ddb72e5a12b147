// A fixed set of rows for cuts that hold until the next pop, so that the LP does not grow with
// depth.
#pragma once

#include "relaxation/relaxation.h"

typedef struct {
    int first, count;
} CutRows;

CutRows last_rows(const Relaxation *relaxation, int count);
// The one whose cut is the most slack; -1 if all bind. Cuts have only a lower bound.
int free_cut_row(const Relaxation *relaxation, CutRows rows);
