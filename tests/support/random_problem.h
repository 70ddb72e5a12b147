// Seeded problems with small whole numbers, which makes ties and degeneracy common.
#pragma once

#include "base/random.h"
#include "model/problem.h"

typedef struct {
    int leader_variables, follower_variables, leader_rows, follower_rows; // at most
    int integer_percent;                                                  // of the leader's
    bool exact_sizes;
    bool boxed; // every variable has both bounds
} Shape;

static const Shape TINY = {2, 3, 2, 4, 30, false, false};

// Every row sense, bound kind and objective sense occurs.
Problem *random_problem(Random *random, Shape shape);

typedef enum { CURVE_CONVEX, CURVE_INDEFINITE, CURVE_PRODUCT } CurveKind;

void add_random_curvature(Problem *problem, Random *random, CurveKind kind);
