// Solving the two blocks, and reading their solutions.
#pragma once

#include "formulation/kkt/kkt.h"
#include "relaxation/decision.h"
#include "relaxation/points.h"

void kkt_push(Kkt *kkt);
void kkt_pop(Kkt *kkt);

// What decision_apply leaves to do.
void kkt_apply_to_dual(const Kkt *kkt, Decision decision);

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
