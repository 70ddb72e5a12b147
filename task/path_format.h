// A node of a tree as it travels and is saved: a list of decisions, in any order, each about
// something in the user's model. A reader leaves out what it has no counterpart for, which only
// enlarges the node.
//
// A decision is the integer subject * PATH_KINDS + kind, and then:
//   tight, slack    nothing. The subject is an inequality's code (model/origin.h). A slack one has
//                   no multiplier. Every point lies in the child that its own slack names, under
//                   any presolve and formulation.
//   variable        a number, its bound. The subject is the variable.
//   square          a fingerprint of one square of the objective, and a number.
//   form            for each of `subject` terms a variable and a number, and then the bound.
// Each of the last three kinds is followed by its opposite, for a lower bound.
#pragma once

#include "base/bytes.h"

typedef enum {
    PATH_TIGHT,
    PATH_SLACK,
    PATH_VARIABLE_AT_MOST,
    PATH_SQUARE_AT_MOST = PATH_VARIABLE_AT_MOST + 2,
    PATH_FORM_AT_MOST = PATH_SQUARE_AT_MOST + 2,
    PATH_KINDS = PATH_FORM_AT_MOST + 2,
} PathKind;

void path_put_head(Bytes *bytes, PathKind kind, int subject);
// A whole one takes a byte or two.
void path_put_number(Bytes *bytes, double value);
double path_get_number(ByteReader *reader);
