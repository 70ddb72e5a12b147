// The linear relaxation of a quadratic objective: tangents under each convex square, and the
// secant between the present bounds over each concave one.
#pragma once

#include "formulation/kkt/kkt.h"

// For kkt_build, before and after scaling.
void curves_add(Kkt *kkt, LpData *data, const Squares *squares);
void curves_scale(Kkt *kkt, LpData *data);

// What the primal block's solution underestimates, in its own units.
typedef struct {
    double cuttable; // a cut would remove this
    double gap;      // only narrower bounds would
} CurveError;

CurveError curve_error(const Kkt *kkt, const Curve *curve);
CurveError curves_error(const Kkt *kkt);

// Each returns false if it found nothing to add.
bool curves_cut_point(Kkt *kkt);
bool curves_cut_ray(Kkt *kkt);
bool curve_add_secant(Kkt *kkt, const Curve *curve);

// Minimises the base, or with a direction of -1 its negative. Push first.
LpStatus curve_find_end(Kkt *kkt, const Curve *curve, double direction);
// Gives every concave square the bounds that the primal block implies, and its secant. A few
// convex ones get bounds too: nearly parallel tangents leave rounding that only bounds can price.
void curves_bound(Kkt *kkt);

// Narrows those bounds to where the relaxation can still beat the cutoff.
void curves_shave(Kkt *kkt);
