// What lp.c needs from an engine. Private to this folder.
#pragma once

#include "lp/kernel.h"
#include "lp/lp.h"

// The part of a saved state that every engine shares; the arrays go by variable.
typedef struct {
    double *lower, *upper, *cost, *value;
    double objective;
} LpState;

// Multipliers as a mix: `weight` times the optimal ones, plus `step` times those which express
// `variable` in the nonbasic variables. A weight of 0 makes a proof of infeasibility.
typedef struct {
    double weight, step;
    int variable;
} Mix;

enum { NO_VARIABLE = -1 };

// A value that has been this large is no longer exact to LP_FEASIBILITY.
static const double FAR = 1e5;

typedef struct {
    LpStatus status;
    Mix proof;
} Answer;

static const Mix OPTIMAL_MIX = {1, 0, NO_VARIABLE};

typedef struct {
    // Writes the values and the objective to the state, and the ray if there is one.
    Answer (*solve)(void *engine, LpState *state, double cutoff, double *ray);
    // Writes the reduced cost of each row's activity under the mix.
    void (*multipliers)(void *engine, Mix mix, double *row_costs);
    // The objective's least rise per unit of the variable's move; `direction` is 1 or -1.
    double (*rate)(void *engine, int variable, double direction);
    // For a basic variable: writes its nonzero rates of change, by nonbasic variable.
    void (*row)(void *engine, int variable, double *entries);
    void (*push)(void *engine);
    // False if the engine must solve again before it can give multipliers or rates.
    bool (*pop)(void *engine, const LpState *state);
    void (*release)(void *engine);
} EngineOperations;
