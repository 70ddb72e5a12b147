// An LP that is changed and solved many times, with a stack of saved states.
//
// Whatever engine runs, LP_INFEASIBLE, LP_CUTOFF and every "proven" bound rest on multipliers that
// were checked against the LP's own data, and not on the engine's word.
#pragma once

#include "base/tolerances.h"
#include "lp/data.h"
#include "task/result.h"
#include "task/settings.h"

typedef struct Lp Lp;

typedef enum {
    LP_UNSOLVED,
    LP_OPTIMAL,
    LP_UNBOUNDED, // the values are a feasible point, and there is a ray
    LP_CUTOFF,
    LP_INFEASIBLE,
    LP_INTERRUPTED,
    LP_FAILED, // no engine gave an answer that holds
} LpStatus;

// Shared by the LPs of one search, and outlives them.
typedef struct {
    Engine engine;
    Simd simd;
    Counters *counters;
    bool (*interrupted)(void *owner); // asked during long solves; may be NULL
    void *owner;
    double stack_bytes, cache_bytes; // 0 for the defaults
} LpContext;

LpContext lp_context(const Settings *settings, Counters *counters);

// Takes over the data, which should be scaled.
Lp *lp_new(LpData *data, const LpContext *context);
void lp_free(Lp *lp);
const LpData *lp_data(const Lp *lp);
// Columns and rows.
int lp_variables(const Lp *lp);
// On a tableau a dense row costs no more than a sparse one, and lp_penalty only one pass over a
// row.
bool lp_has_tableau(const Lp *lp);
// The engine that an LP of this size gets, such as "tableau (AVX2)".
const char *lp_engine_name(const Settings *settings, int rows, int columns, int64_t nonzeros);

// lp_pop returns rows, bounds, costs, basis and solution to what they were at the matching lp_push.
void lp_push(Lp *lp);
void lp_pop(Lp *lp);
// How many more pushes fit in the memory set aside for them. Going beyond it is slow, not wrong.
int lp_room(const Lp *lp);

// Intersects the variable's bounds with these.
void lp_tighten(Lp *lp, int variable, double lower, double upper);
// Replaces them, also by wider ones, so that nothing stays proven. They must not cross.
void lp_set_bounds(Lp *lp, int variable, double lower, double upper);
// True once tightening has left nothing between some variable's bounds, which are then as they were
// before.
bool lp_bounds_cross(const Lp *lp);
// One for each variable, rows included.
void lp_set_costs(Lp *lp, const double *costs);

bool lp_is_basic(const Lp *lp, int variable);
// Puts a cut in the place of a row that is basic and has no cost, until the next pop. Bounds proven
// so far are kept, so they now speak of whatever all the cuts are valid for.
void lp_replace_row(Lp *lp, int row, const TermList *terms, double lower, double upper);
// Appends copies of the rows, basic and without cost, until the next pop. Proven bounds are kept.
// No column may appear twice in a row, and the rows should be scaled like the others.
void lp_add_rows(Lp *lp, const LpRow *rows, int count);
// Without pushes. The flags go by row, and later rows move up. If all these rows are basic and
// without cost, the basis and the solution are kept, and otherwise as much of the basis as fits.
// Bounds are proven anew.
void lp_remove_rows(Lp *lp, const bool *doomed);

LpStatus lp_solve(Lp *lp, double cutoff);
// The same, but LP_INTERRUPTED also once it has made `pivots` pivots. Then lp_objective is that of
// the basis reached, which is an estimate, and lp_proven_bound is what that basis proves.
LpStatus lp_solve_within(Lp *lp, double cutoff, int pivots);
// Solves again from the data with GLPK, for an answer that looked wrong further on.
LpStatus lp_solve_carefully(Lp *lp, double cutoff);
// Solves again in rational arithmetic, as lp_solve does when all else fails. The values are then
// the nearest doubles, and a variable is on its bound only if it truly is. LP_FAILED if that would
// take too long.
LpStatus lp_solve_exactly(Lp *lp, double cutoff);

// For numbers so far apart that the usual tolerances could hide a real term. A strict LP's proofs
// drop nothing but cancellation, and where they fall short it is solved exactly.
void lp_be_strict(Lp *lp);
bool lp_is_strict(const Lp *lp);
// lp_solve_exactly with far less patience, and more for the data's rounding. After LP_FAILED the LP
// is no longer strict.
LpStatus lp_check_exactly(Lp *lp, double cutoff);
// The furthest that a value which passes for being on its bound is from it.
double lp_blur(const Lp *lp);

// By variable; valid until the next push, pop or change of rows.
const double *lp_lower(const Lp *lp);
const double *lp_upper(const Lp *lp);
const double *lp_values(const Lp *lp);
// By variable, directly after LP_UNBOUNDED.
const double *lp_ray(const Lp *lp);
double lp_objective(const Lp *lp);

// Compares the values with the data now, as lp_solve does only every so often.
bool lp_values_hold(const Lp *lp);

// A lower bound on the LP as it stands, solved or not; minus infinity if none is known.
double lp_proven_bound(Lp *lp);

// After LP_OPTIMAL: an estimate, from one ratio test, of the least that the objective rises when
// the variable is moved to `target`.
double lp_penalty(Lp *lp, int variable, double target);
// After LP_OPTIMAL: a proven lower bound for the variable at or beyond `target`. It aims no higher
// than it must to pass `cutoff`.
double lp_prove_move(Lp *lp, int variable, double target, double cutoff);

// Writes the variable's row of the basis inverse: the sum over i of by_row[i] * (row i's terms -
// row i's activity), which is 0 at every point, has the coefficient 1 on this variable and 0 on the
// other basic ones, up to rounding. False if the variable is not basic.
bool lp_row_multipliers(Lp *lp, int basic_variable, double *by_row);

// The proof behind the latest LP_OPTIMAL or LP_INFEASIBLE, as a function of the fixed columns: if
// they move by d, then value + slopes'd bounds the objective from below, or, where it is positive,
// still proves infeasibility.
//
// After LP_OPTIMAL, also across pushes and pops, the slopes are proven reduced costs: a point with
// a variable at distance d from the bound that its slope points at (the lower, if it is positive,
// and provided it is finite) has an objective of at least value + |slope| * d. The arrays are valid
// until the next call that solves, proves or changes rows.
typedef struct {
    double value; // minus infinity if there is none
    const double *slopes, *row_slopes;
    double noise; // a slope within this of 0 plays no part
} LpProof;

LpProof lp_proof(Lp *lp);

// Gives GLPK's output and errors back to a program that uses GLPK itself.
// GLPK's state outlives its thread, so it is freed too, if the claim has made it and it is empty.
bool lp_claim_glpk(void);
void lp_release_glpk(bool claimed);

typedef struct {
    int variable;
    double target;
} LpMove;

// After LP_OPTIMAL: an inequality coefficients'columns >= the value returned, which is proven for
// every point that has at least one of the variables at or beyond its target. Minus infinity if
// none is found.
double lp_disjunctive_cut(Lp *lp, const LpMove *moves, int count, double *coefficients);
