// What an engine must do to stand behind lp.h. Private to this folder.
#pragma once

#include "base/numeric.h"
#include "lp/kernel.h"
#include "lp/lp.h"

#include <math.h>

// The part of a saved state that every engine shares; the arrays go by variable.
typedef struct {
    double *lower, *upper, *cost, *value;
    double objective;
} LpState;

// Names multipliers: `weight` times those of the basis, plus `step` times those which express
// `variable` in the nonbasic variables. A weight of 0 makes a proof of infeasibility.
typedef struct {
    double weight, step;
    int variable;
} DualStep;

enum { NO_VARIABLE = -1 };

static const DualStep NO_DUAL_STEP = {1, 0, NO_VARIABLE};

typedef struct {
    double cutoff;
    int64_t last_pivot; // the solve is interrupted when COUNT_PIVOTS gets here
} SolveLimits;

typedef struct {
    LpStatus status;
    DualStep proof;
} Answer;

typedef struct {
    // Starts at the basis of all rows. The data and the context outlive the engine.
    void *(*create)(const LpData *data, const LpContext *context);
    void (*release)(void *engine);
    // The memory that a push takes.
    size_t (*push_bytes)(int rows, int columns);
    void (*push)(void *engine);
    // The data and the state are already those of the matching push. False if the engine must
    // solve again before it can give multipliers or rates.
    bool (*pop)(void *engine, const LpState *state);

    // Each of these follows the change to the data or the state that it names.
    void (*bounds_changed)(void *engine, LpState *state, int variable);
    void (*costs_changed)(void *engine);
    void (*row_replaced)(void *engine, int row); // a basic one
    void (*row_restored)(void *engine, int row); // on the way to a pop
    void (*rows_added)(void *engine);
    // Without pushes. The flags go by the old rows, and only basic ones are set.
    void (*rows_removed)(void *engine, const bool *doomed);

    // Writes the values and the objective to the state, and the ray if there is one.
    Answer (*solve)(void *engine, LpState *state, SolveLimits limits, double *ray);
    // Writes the reduced cost of each row's activity.
    void (*multipliers)(void *engine, DualStep dual, double *row_costs);
    // The objective's least rise per unit of the variable's move; `direction` is 1 or -1.
    double (*rate)(void *engine, const LpState *state, int variable, double direction);
    // For a basic variable: writes its nonzero rates of change, by nonbasic variable. Those of
    // fixed variables may be left out.
    void (*row)(void *engine, int variable, double *entries);

    bool (*is_basic)(const void *engine, int variable);
    // The flags go by variable, and may be too many or too few. Each nonbasic variable goes to the
    // bound nearest its value. With `afresh`, no rounding of earlier pivots survives.
    void (*set_basis)(void *engine, const LpState *state, const bool *basic, bool afresh);
    // lp_begin_walk, lp_gain and lp_step; the gain comes without a tolerance.
    void (*update)(void *engine, LpState *state);
    double (*gain)(const void *engine, int variable);
    double (*step)(void *engine, LpState *state, int variable);
} EngineOperations;

// The engine for an LP of this size.
const EngineOperations *engine_choose(const LpContext *context, int rows, int columns,
                                      int64_t nonzeros);

// For rows_removed: each old variable's new number, or NO_VARIABLE. The caller frees it.
int *lp_renumbering(int columns, int rows, const bool *doomed);

// A nonbasic variable rests on its nearer bound, or at 0 if both are far away.
static inline double resting_value(const LpState *state, int variable) {
    double lower = state->lower[variable], upper = state->upper[variable],
           value = state->value[variable], margin = 1e-3 * fabs(value);
    if (lower <= -LP_FAR && upper >= LP_FAR && value - lower > margin && upper - value > margin)
        return 0;
    return value - lower <= upper - value ? lower : upper;
}

// How far the variable must move to meet its bounds.
static inline double shortfall(const LpState *state, int variable) {
    double value = state->value[variable];
    return clamp(value, state->lower[variable], state->upper[variable]) - value;
}

// How far the variable can move in the direction of `speed`.
static inline double room_to_move(const LpState *state, int variable, double speed) {
    return speed > 0 ? state->upper[variable] - state->value[variable]
                     : state->value[variable] - state->lower[variable];
}
