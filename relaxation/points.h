// From the LP's solution to a point that the host is offered.
#pragma once

#include "relaxation/relaxation.h"

// Sets `point` and `ray` from the LP's solution.
void relaxation_read_point(Relaxation *relaxation);
// Of `point`.
void relaxation_round_integers(Relaxation *relaxation);

// Each hands a point to the host, with its integer variables rounded, and says if it was taken.
// Where the LP's tolerance could be worth much, the formulation confirms the point first.
bool relaxation_offer_point(Relaxation *relaxation, const double *point);
bool relaxation_offer_solution(Relaxation *relaxation);
// `point`, and after an unbounded solve `ray`, without confirming.
bool relaxation_offer_as_it_is(Relaxation *relaxation);

// The best known point of the relaxation's problem, or NULL. Of a reformulated problem, only this
// rank's points are known.
static inline const double *relaxation_best_point(const Relaxation *relaxation) {
    return relaxation->hooks.offer ? relaxation->best_point : relaxation->host->lessons.point;
}

// How far the value of the LP's solution is moved by rounding that to doubles.
double relaxation_rounding_of_value(const Relaxation *relaxation);
