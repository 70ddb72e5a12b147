// A quadratic expression as it was written: a weighted sum of products of affine factors.
#pragma once

#include "model/expression.h"

typedef struct {
    double weight;
    Summands factor[2]; // without parts
    bool is_square;     // the factors are the same
} Product;

typedef LIST(Product) Products;

// For the nonlinear side of a split expression. False, with nothing to free, unless quadratic.
bool products_of(const Expression *expression, Products *products);
void products_free(Products *products);

typedef struct {
    int first, second; // first <= second
    double coefficient;
} Monomial;

// The same, multiplied out and merged.
typedef struct {
    double constant;
    TermList terms;
    LIST(Monomial) monomials;
} Polynomial;

Polynomial products_expand(const Products *products);
// Sorts them, adds up repeats as decimals and drops what cancels.
void polynomial_merge_monomials(Polynomial *polynomial);
void polynomial_free(Polynomial *polynomial);
