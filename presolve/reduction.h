// A smaller problem with the same optimum, and the way back. A NULL reduction changes nothing.
#pragma once

#include "model/problem.h"

// Variables whose optimal values are already known, because their blocks were solved apart.
typedef struct {
    double *values; // by variable, NaN where open; NULL if all are
    double slack;   // how far the proven bound of those blocks lies below their value, minimised
} Settled;

void settled_pack(const Settled *settled, const Problem *problem, Bytes *bytes);
Settled settled_unpack(ByteReader *reader, const Problem *problem);

// own + others = side, in the original's variables
typedef struct {
    Term own;
    TermList others;
    double side;
} Substitution;

typedef struct {
    Problem *reduced;                 // its objective is the original's less the slack
    int *origin;                      // by its variable
    double *fixed;                    // by the original's variable; NaN where it is kept
    LIST(Substitution) substitutions; // each overrides `fixed`, and may rest on later ones
    // By pairs: the factors of each product in a follower's row. Those products count as further
    // variables of the original.
    Indices factors;
} Reduction;

// For a problem that states all its conditions, and is linear or has a plain form. Some feasible
// points that are no better than others may be lost.
Reduction *reduction_new(const Problem *problem, const Settled *settled);
void reduction_free(Reduction *reduction);

// Both return a new vector. Fixed variables do not move along a ray.
double *reduction_expand(const Reduction *reduction, const Problem *problem, const double *values,
                         bool is_ray);
double *reduction_restrict(const Reduction *reduction, const Problem *problem,
                           const double *values);

// The problem of the listed variables and rows alone, without the objectives' constants. Any other
// variable is left out of those rows. `place` is scratch, by variable, and all -1.
Problem *problem_part(const Problem *problem, const int *variables, int variable_count,
                      const int *rows, int row_count, int *place);
