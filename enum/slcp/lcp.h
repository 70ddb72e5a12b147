// LCP(lambda): the two blocks with the leader's objective as a row, and the two pivoting procedures
// of Júdice and Faustino's hybrid enumerative method.
#pragma once

#include "formulation/kkt/solve.h"

typedef struct {
    Kkt kkt;
    int objective_variable; // the row's activity is the primal block's objective / objective_unit
    double objective_unit;
    int *pairs_of[BLOCK_COUNT]; // by variable: its first pair, or NO_PAIR
} Lcp;

// Starts at the complementary slack basis, with one artificial variable in each block that makes it
// feasible. The Lcp must stay where it is until lcp_free.
void lcp_init(Lcp *lcp, const Problem *problem, const Settings *settings, TaskHost *host);
void lcp_free(Lcp *lcp);
Slack lcp_artificial(const Lcp *lcp, Block block);

// The paper's TERM = 1, 2 and 3.
typedef enum { BRES_REACHED, BRES_MINIMAL, BRES_STALLED } BresEnd;

// Basis restricted entry: drives a slack to 0 by pivots that make no further pair basic. The
// modified form makes an unrestricted pivot whenever it stalls.
BresEnd lcp_bres(Lcp *lcp, Block block, Slack slack, bool modified);
// Modified BRES, after which the slack is kept from being positive. LP_INFEASIBLE is proven.
LpStatus lcp_drive_to_zero(Lcp *lcp, Block block, Slack slack);
// Pivots only until the block is feasible.
LpStatus lcp_restore(Lcp *lcp, Block block);

typedef struct {
    double sum;      // of the pairs' products, in the problem's units
    int basic_pairs; // NCP
    int worst;       // rule (31); NO_PAIR if the point is complementary
} Complementarity;

// Rule (31), for the measured slacks; NO_PAIR if they are complementary.
int lcp_worst_pair(const Kkt *kkt);
// Al-Khayyal's modified reduced-gradient method: pivots to a local star minimum of that sum.
Complementarity lcp_mrg(Lcp *lcp);
