// Cuts that wait outside the LP, and the choice of those that go in.
#pragma once

#include "relaxation/relaxation.h"

// terms <= limit, in scaled units
typedef struct {
    TermList terms;
    double limit, norm;
    double efficacy; // its distance from the latest solution
    int idle;        // rounds since it was last violated
} Cut;

// A zeroed CutPool is empty.
typedef LIST(Cut) CutPool;

void cut_pool_free(CutPool *pool);
// Copies the terms.
void cut_pool_add(CutPool *pool, const TermList *terms, double limit);
// Gives the LP up to `most` cuts that its solution violates, the deepest first and no two nearly
// parallel, and returns their number. Forgets those that have long been idle.
int cut_pool_apply(CutPool *pool, Relaxation *relaxation, int most);
