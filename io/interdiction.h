#pragma once

#include "io/aux.h"

// Turns a model of the follower alone into the one that the AUX file's indices describe: a binary
// x_j for each y_j, placed first; the budget as row 0; the rows y_j + u_j x_j <= u_j last; and the
// opposite of the model's objective for the leader.
bool interdiction_expand(Text *text, const Aux *aux, Draft *draft);
