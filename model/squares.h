// The leader's objective, as minimised, in the form that the search can bound:
// constant + linear + the sum of weight * (direction'z - centre)^2.
#pragma once

#include "model/problem.h"
#include "model/products.h"

typedef enum {
    CLASS_LINEAR,
    CLASS_PRODUCT,
    CLASS_CONVEX,
    CLASS_QUADRATIC,
    CLASS_GENERAL
} ObjectiveClass;

typedef struct {
    double weight, centre;
    TermList direction;
} Square;

typedef LIST(Square) Squares;

// For CLASS_GENERAL there are no squares, and the rest is the objective's linear part.
typedef struct {
    ObjectiveClass kind;
    double constant;
    double *linear; // by variable
    Squares squares;
} SquaresForm;

SquaresForm squares_form(const Problem *problem);
void squares_form_free(SquaresForm *form);
ObjectiveClass objective_class(const Problem *problem);
// For monomials in that many variables, whatever their bounds.
bool monomials_are_convex(const Polynomial *polynomial, int variables);
const char *objective_class_name(ObjectiveClass kind);
