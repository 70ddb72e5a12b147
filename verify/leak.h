// A flow of 3e-7 across a closed arc is within the tolerance, and may yet be all that keeps a cell
// alive. Such a violation is no rounding, since it is as large as the row's terms.
#pragma once

#include "task/result.h"

// The name of a linear row that leaks, or NULL. Only a problem with integer variables has any.
const char *leaking_row(const Problem *problem, const double *point, double tolerance,
                        bool switches_only);

// What a search's point must pass: verification, and no leak. If it does not, it is cleaned and
// tried again.
bool solution_admitted(const Problem *problem, Solution *solution);
