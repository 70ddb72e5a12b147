// Solving the two blocks, and reading their solutions.
#pragma once

#include "formulation/kkt/kkt.h"

static inline bool has_point(LpStatus status) {
    return status == LP_OPTIMAL || status == LP_UNBOUNDED;
}

// Changes to the primal block's rows.
void kkt_add_cut(Kkt *kkt, int row, const TermList *terms, double lower, double upper);
void kkt_add_rows(Kkt *kkt, const LpRow *rows, int count);
void kkt_drop_slack_rows(Kkt *kkt, int first);
void kkt_push(Kkt *kkt);
void kkt_pop(Kkt *kkt);

LpStatus kkt_solve_primal(Kkt *kkt, double cutoff);
// Minimises the costs in kkt->costs[PRIMAL] instead, and zeroes that array. Push first.
LpStatus kkt_solve_for_costs(Kkt *kkt);

// Solves both blocks as they stand, and returns what that proves about the leader's objective:
// infinity if there is no bilevel feasible point.
double kkt_solve_root(Kkt *kkt);

// Each sets kkt->slacks: from the primal block's solution, or from a point in the problem's units.
void kkt_measure_solution(Kkt *kkt);
void kkt_measure_point(Kkt *kkt, const double *point);
// Makes the sum of those slacks times their multipliers the dual block's objective.
void kkt_price_dual(Kkt *kkt);
// Also minimises it.
LpStatus kkt_solve_dual(Kkt *kkt);
double kkt_multiplier(const Kkt *kkt, int pair);
// True if no pair has both its measured slack and its multiplier above the tolerance.
bool kkt_is_complementary(const Kkt *kkt, double tolerance);
bool kkt_is_closed(const Kkt *kkt, int pair, Block block);
void kkt_close(const Kkt *kkt, int pair, Block block);

// Any dual point names a face of the inducible region: with the inequalities tight whose
// multipliers are positive, every point that is left is bilevel feasible.
void kkt_enter_face(const Kkt *kkt);

// The proof's slope in the direction in which the slack opens.
double kkt_slack_slope(const Kkt *kkt, Block block, const LpProof *proof, int pair);

// Of kkt->point.
void kkt_round_integers(Kkt *kkt);
// At the whole values nearest to the point's.
void kkt_fix_integers(const Kkt *kkt, const double *point);

// Sets kkt->point and kkt->ray from the primal block's solution.
void kkt_read_point(Kkt *kkt);
// Each hands a point to the host, with its integer variables rounded.
bool kkt_offer_point(Kkt *kkt, const double *point);
bool kkt_offer_solution(Kkt *kkt);
// Offers kkt->point, and perhaps kkt->ray, without confirming it.
bool kkt_offer_as_it_is(Kkt *kkt, bool with_ray);
// How far the value of the primal block's solution is moved by rounding it to doubles.
double kkt_rounding_of_value(const Kkt *kkt);
