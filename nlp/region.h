// A polyhedron in the problem's variables, with its equations solved away. Faces of the inducible
// region are full of dependent equations, which SQP methods do not survive.
#pragma once

#include "model/problem.h"

// Bounds for the variables, then for the rows. Those of nonlinear rows are not read.
typedef struct {
    const double *lower, *upper;
} Limits;

// point = origin + basis * step, for lower <= step <= upper and normals * step <= levels.
typedef struct {
    int variables, dimension;
    double *origin, *basis; // basis: variables by dimension
    double *lower, *upper;
    int *variable_of; // by dimension: the variable that it moves freely
    LIST(double) normals, levels;
} Region;

// The origin must lie within the limits. `scale` is each variable's usual size. False, with nothing
// to free, if more than `most_dimensions` would be left.
bool region_init(Region *region, const Problem *problem, Limits limits, const double *origin,
                 const double *scale, int most_dimensions);
void region_free(Region *region);

void region_point(const Region *region, const double *step, double *point);
// From a gradient by variable to one by dimension.
void region_pull_back(const Region *region, const double *gradient, double *reduced);
