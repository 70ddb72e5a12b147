// Local minimisation of the leader's objective, by NLopt: the only code that sees nlopt.h.
#pragma once

#include "nlp/region.h"

// How good a point is: first by the nonlinear rows that it breaks, then by its value.
typedef struct {
    double violation; // 0 if it meets them, and infinite outside a function's domain
    double value;     // as minimised
} Merit;

Merit merit_at(const Problem *problem, const double *point);
bool merit_is_better(Merit candidate, Merit other);

typedef struct {
    const Problem *problem;
    Limits limits;
    const double *scale;
    const double *hint; // NULL, or where to start instead; it need not be within the limits
    bool (*interrupted)(void *owner);
    void *owner;
} LocalProblem;

// Moves a point within the limits to the best one that the solver met on its way.
Merit local_minimise(const LocalProblem *local, double *point);
