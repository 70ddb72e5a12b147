// Quadratic objectives and rows multiplied out, and their slopes as affine functions.
#pragma once

#include "model/problem.h"
#include "model/products.h"

typedef struct {
    double constant;
    TermList terms;
} Affine;

// factor * (nonlinear + linear), for a quadratic expression.
Polynomial polynomial_of(const Expression *nonlinear, const TermList *linear, double factor);
// As minimised.
Polynomial leader_polynomial(const Problem *problem);

// By variable.
Affine *polynomial_gradient(const Polynomial *polynomial, int variables);
// By variable: the slope of its owner's objective, as minimised; 0 for the leader's variables.
Affine *follower_gradients(const Problem *problem);
void affines_free(Affine *affines, int count);

// A follower's row with the leader's binaries in its products put at the point's values. The caller
// frees the list.
TermList row_terms_at(const Problem *problem, const Row *row, const double *point,
                      double *constant);
// Whether the row holds a variable of the follower that it belongs to, and so has a multiplier.
bool row_is_felt(const Problem *problem, const Row *row);
