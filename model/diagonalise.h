#pragma once

#include "model/products.h"
#include "model/squares.h"

// Writes the monomials as the fewest squares, as many negative as the form has negative
// eigenvalues. `scale` is each variable's usual size, and `support` lists those that occur.
void diagonalise(const Polynomial *polynomial, const double *scale, const int *support, int size,
                 int variables, Squares *squares);
