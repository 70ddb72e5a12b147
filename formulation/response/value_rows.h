// A response that is feasible for every x of a node bounds the follower's cost there. Each block of
// the follower has a row for that bound in the relaxation.
#pragma once

#include "enum/tree/search.h"
#include "follower/response.h"

typedef struct {
    int row;
    Indices linking;
    bool countable; // those are all bounded integers
    Response at_solution, at_worst;
} ValueRow;

typedef struct {
    const Structure *structure;
    ValueRow *rows;
    int count;
    double *lower, *upper; // by variable: the node's
} ValueRows;

// Appends the rows, without bounds, to a copy of the structure's problem.
void value_rows_init(ValueRows *values, const Structure *structure, Problem *copy,
                     const Settings *settings, TaskHost *host);
void value_rows_free(ValueRows *values);

// By the response to the node's worst x, which at the root is tried for every block. True if that
// cuts off the relaxation's solution.
bool value_rows_tighten(ValueRows *values, Search *search, bool at_root);
// For a solution whose integer linking variables are whole in `x`. If a countable block has a
// better response, bounds it or branches on a variable that this depends on. NODE_OPEN if none has.
Outcome value_rows_enforce(ValueRows *values, Search *search, const double *x);
