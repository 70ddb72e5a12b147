// The revised simplex method on sparse data, dual and primal. Private to lp/.
//
// The equations are "terms - activity = 0", so that a row's activity is a variable like any other.
// All vectors go by variable or by row: only the factors know of places in the basis.
#pragma once

#include "base/random.h"
#include "lp/sparse/candidates.h"
#include "lp/sparse/lu.h"

extern const EngineOperations SPARSE_OPERATIONS;

// A nonbasic variable that may do neither is fixed. The reduced cost of such a column is not kept
// up, and is found again if its bounds are widened.
enum { MAY_RISE = 1, MAY_FALL = 2, MOVABLE = MAY_RISE | MAY_FALL, BASIC = 4 };

enum { KEPT_FACTORS = 16 };

// Names the factors of a basis: they are there as long as that entry still has this serial number.
typedef struct {
    int entry, updates;
    int64_t serial; // 0 for none
} FactorsRef;

// One saved state.
typedef struct {
    int capacity;
    double *reduced;
    double *weight; // of a basic variable: the squared length of its row of the basis inverse
    uint8_t *status;
    // Nonbasic variables that have moved so far without the basic ones, and with a move of 0 basic
    // variables whose bounds have changed.
    TermList moves;
    FactorsRef factors;
    bool values_stale, costs_stale;
    bool went_far;        // the values hold the rounding of a very long step
    bool primal_feasible; // apart from `moves`
    bool dual_feasible;   // false also if that is not known
    bool cold;            // no solve has led to this basis
} SparseFrame;

typedef struct {
    int variable;
    double size, slack; // of its entry in the pivot row and of its reduced cost, the way it moves
} Breakpoint;

typedef struct {
    const LpData *data;
    const LpContext *context;
    int rows, columns, variables, capacity;
    Compressed matrix; // by variable
    bool matrix_stale;

    LIST(SparseFrame) frames;
    SparseFrame *top;

    // A ring, so that a deep stack keeps the factors of its latest frames.
    Lu factors[KEPT_FACTORS], *lu; // `lu` is the top frame's, or NULL
    int64_t serials[KEPT_FACTORS], last_serial;
    LuWork work;

    int inverse_row_of, row_of; // whose the next two are, or NO_VARIABLE
    Solved inverse_row;         // by row
    Solved row;                 // its rates of change, by nonbasic row and movable column
    Solved column;              // B^-1 times the entering column, by variable
    Packed input;               // of other solves
    Solved output;
    Lanes *sums; // by column or by row; 0 between uses
    int *listed, *place_in_sum;

    Candidates candidates;
    Breakpoint *breakpoints;
    double *shift; // by variable: what the dual method has added to its cost
    bool shifted;
    double *primal_weight; // by variable, during the primal method
    uint8_t *reference;    // its statuses at the start
} Sparse;

// One solve.
typedef struct {
    Sparse *sparse;
    LpState *state;
    SolveLimits limits;
    int64_t steps, next_poll, next_cutoff_test;
    int stalled; // steps since the last progress
    LpStatus ending;
    Random random; // starts afresh, so that no solve depends on earlier ones
} SparseRun;

// How fast the objective falls as the variable moves the way that it may.
static inline double gain_of(const SparseFrame *frame, int variable) {
    double cost = frame->reduced[variable];
    return fabs(cost) * (frame->status[variable] >> (cost > 0) & 1);
}

// Puts a nonbasic variable at `value`, without moving the basic ones.
static inline void seat(SparseFrame *frame, LpState *state, int variable, double value) {
    state->value[variable] = value;
    frame->status[variable] = (uint8_t)((value < state->upper[variable] ? MAY_RISE : 0) |
                                        (value > state->lower[variable] ? MAY_FALL : 0));
}

// factors.c

// Makes sure of the matrix and of factors. If the basis proves singular it is mended, and the
// values and the reduced costs become stale.
void sparse_need_factors(Sparse *sparse);
void sparse_drop_factors(Sparse *sparse);
// True once new factors would cost less than going on with these.
bool sparse_factors_worn(const Sparse *sparse);
void sparse_save_factors(Sparse *sparse);
void sparse_restore_factors(Sparse *sparse);

// basis.c

// These three fill the vectors of the same names; the last needs the one before. The weights of
// steepest edge need a second right side, whose results then come in the second lanes.
void sparse_column(Sparse *sparse, int variable, Packed second);
void sparse_inverse_row(Sparse *sparse, int variable, Packed second);
void sparse_row(Sparse *sparse);
// Seats the variable there; the basic ones follow at the next sparse_apply_moves.
void sparse_move(Sparse *sparse, LpState *state, int variable, double value);
// Leaves the basic variables that have moved in `output`.
void sparse_apply_moves(Sparse *sparse, LpState *state);
// Brings the factors, the values and the reduced costs up to date.
void sparse_update(void *engine, LpState *state);
// Computes all three anew.
void sparse_refresh(Sparse *sparse, LpState *state);
// Moves the variable whose column is at hand, and the basic ones with it.
void sparse_advance(Sparse *sparse, LpState *state, int entering, double step);
// Needs the row and the column. Leaves the reduced costs and the weights to the caller.
void sparse_exchange(Sparse *sparse, LpState *state, int leaving, int entering, double bound,
                     double pivot);
// The entry at an index, or 0.
double packed_at(Packed vector, int index);
// False if the pivot, as the column and the row give it, is in doubt and new factors may help.
bool sparse_pivot_holds(const Sparse *sparse, double by_column, double by_row);

// dual.c, dual_ratio.c, primal.c and solve.c

typedef struct {
    int entering; // NO_VARIABLE if nothing can make the row feasible
    int flips;    // the first so many breakpoints go to their other bounds
    double entry; // in the pivot row
    double rise;  // of the objective
} DualRatio;

// For the row at hand, whose variable is `gap` short of its bound.
DualRatio sparse_dual_ratio(Sparse *sparse, const LpState *state, double gap);
// Lists the infeasible basic variables as candidates, and says whether there are any.
bool sparse_list_infeasible(Sparse *sparse, LpState *state);
// After that. It may leave the costs shifted.
Answer sparse_run_dual(SparseRun *run);
void sparse_unshift(Sparse *sparse);
LpStatus sparse_run_primal(SparseRun *run, double *ray);
double sparse_step(void *engine, LpState *state, int variable);
bool sparse_may_go_on(SparseRun *run);
Answer sparse_solve(void *engine, LpState *state, SolveLimits limits, double *ray);

// invariants.c

// For assertions: the statuses, the factors, the values and the reduced costs all fit the data.
bool sparse_is_consistent(Sparse *sparse, const LpState *state);
