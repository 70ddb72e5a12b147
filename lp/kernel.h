// The tableau's inner loops, built once for each instruction set and chosen at run time.
// Every vector comes from kernel_vector and is padded with zeros to kernel_width.
#pragma once

#include "base/tolerances.h"
#include "task/settings.h"

#include <stddef.h>

// The nonbasic variables: reduced costs, and 1 or 0 for whether each may rise and may fall.
typedef struct {
    double *reduced, *may_rise, *may_fall;
    int width;
} Nonbasics;

typedef struct {
    double bound;
    double magnitude; // of the terms that make it up
    double doubt;     // the largest reduced cost that had no bound to meet
} Lagrangian;

// `sign` is 1 if the row's basic variable has to rise, and -1 if it has to fall.
typedef struct {
    const char *name;
    // targets[i] = sources[i] + factors[i] * pivot
    void (*eliminate)(double *const *targets, const double *const *sources, const double *factors,
                      int count, const double *pivot, int width);
    // sum += factors[i] * rows[i] over all i
    void (*accumulate)(double *sum, const double *const *rows, const double *factors, int count,
                       int width);
    // target = factor * source
    void (*scale)(double *target, const double *source, double factor, int width);
    // The squared length of the entries that can move the row's variable.
    double (*useful_norm)(const double *row, double sign, const Nonbasics *nonbasics);
    // Harris's dual ratio test: the entering column, or -1.
    int (*dual_entering)(const double *row, double sign, const Nonbasics *nonbasics);
    // The column whose move lowers the objective fastest, or -1.
    int (*primal_entering)(const Nonbasics *nonbasics);
    // Each column's move per unit of objective, upwards and downwards.
    void (*invert_costs)(const Nonbasics *nonbasics, double *rise, double *fall);
    // From those, the most that the row's variable moves per unit of objective.
    double (*steepest)(const double *row, double sign, const double *rise, const double *fall,
                       int width);
    // Adds each cost times the bound that it points at; one within `noise` of 0, or without that
    // bound, is taken at its value. The arrays need no alignment or padding.
    void (*price_bounds)(const double *costs, const double *lower, const double *upper,
                         const double *values, int count, double noise, Lagrangian *sum);
} Kernel;

// The widest kernel that both `allowed` and this processor permit.
const Kernel *kernel_choose(Simd allowed);

int kernel_width(int columns);
// Zeroed and aligned.
double *kernel_vector(size_t length);
