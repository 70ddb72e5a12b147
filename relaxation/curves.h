// The linear relaxation of a quadratic objective: tangents under each convex square, and the
// secant between the present bounds over each concave one.
#pragma once

#include "relaxation/relaxation.h"

// For relaxation_init, before and after scaling.
void curves_add(Relaxation *relaxation, LpData *data, const Squares *squares);
void curves_scale(Relaxation *relaxation, LpData *data);

// What the LP's solution underestimates, in its own units.
typedef struct {
    double cuttable; // a cut would remove this
    double gap;      // only narrower bounds would
} CurveError;

CurveError curve_error(const Relaxation *relaxation, const Curve *curve);
CurveError curves_error(const Relaxation *relaxation);

// Each returns false if it found nothing to add.
bool curves_cut_point(Relaxation *relaxation);
bool curves_cut_ray(Relaxation *relaxation);
bool curve_add_secant(Relaxation *relaxation, const Curve *curve);

// Minimises the base, or with a direction of -1 its negative. Push first.
LpStatus curve_find_end(Relaxation *relaxation, const Curve *curve, double direction);
// Gives every concave square the bounds that the LP implies, and its secant. A few
// convex ones get bounds too: nearly parallel tangents leave rounding that only bounds can price.
void curves_bound(Relaxation *relaxation);

// Narrows those bounds to where the relaxation can still beat the cutoff.
void curves_shave(Relaxation *relaxation);

// A proven bound on the leader's objective, or minus infinity, from McCormick's planes under its
// products: those that are highest at the LP's solution. Push first.
double curves_envelope_bound(Relaxation *relaxation);
