// How format 1 numbered the pairs and variables of a problem.
#pragma once

#include "model/problem.h"

typedef struct {
    LIST(int) pairs;     // the code of each one's inequality in the user's model
    LIST(int) variables; // each one's number there
} Numbering;

// `settled` is by variable, NaN where open, and may be NULL.
Numbering numbering_of(const Problem *problem, bool presolved, const double *settled);
void numbering_free(Numbering *numbering);
