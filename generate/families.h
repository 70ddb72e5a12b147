// What the generators share. docs/formats.md states each family's recipe.
#pragma once

#include "base/random.h"
#include "generate/generate.h"

typedef struct {
    const Recipe *recipe;
    Problem *problem;
    Random random;
    double optimum;
} Maker;

// The leader's variables and then the follower's, all from 0 upwards and without costs.
void maker_add_variables(Maker *maker);
// The pointer is valid until the next row is added.
Row *maker_add_row(Maker *maker, Level level, double lower, double upper);

void make_judice(Maker *maker);
void make_etoa(Maker *maker);
void make_lifang(Maker *maker);
void make_multiplicative(Maker *maker);
void make_interdiction(Maker *maker);
void make_knapsack_interdiction(Maker *maker);
void make_integer(Maker *maker);
void make_calamai(Maker *maker);
