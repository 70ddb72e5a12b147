// Asks the engines in order of cost until one gives an answer that holds on the data: the main
// engine, the same afresh from the data, GLPK with ever safer strategies, and last rational
// arithmetic.
#include "base/numeric.h"
#include "lp/lp_private.h"

#include <math.h>
#include <string.h>

enum { PIVOTS_BETWEEN_CHECKS = 100 };

static double prove(Lp *lp, EngineRef engine, DualStep dual) {
    const LpState *state = &lp->top->state;
    engine.operations->multipliers(engine.self, dual, lp->certifier.row_costs);
    if (dual.weight == 0)
        return certify_infeasible(&lp->certifier, state) ? INFINITY : -INFINITY;
    return certify_bound(&lp->certifier, state);
}

static double raise_bound(Lp *lp, EngineRef engine, DualStep dual) {
    return lp->top->proven = greater(lp->top->proven, prove(lp, engine, dual));
}

static bool values_hold(Lp *lp) {
    LpLevel *level = lp->top;
    if (level->unchecked < PIVOTS_BETWEEN_CHECKS)
        return isfinite(level->state.objective);
    level->unchecked = 0;
    return certify_values(&lp->certifier, &level->state);
}

static void keep_duals(Lp *lp) {
    LpLevel *level = lp->top;
    int rows = lp->data.rows.count;
    level->duals = memcpy(buffer_reserve(&level->memory.duals, rows), lp->certifier.row_costs,
                          (size_t)rows * sizeof(double));
}

// GLPK's optimum is proven at once, since its multipliers do not outlive the next solve.
static LpStatus accept_optimum(Lp *lp, EngineRef engine, double cutoff) {
    LpLevel *level = lp->top;
    double objective = level->state.objective;
    level->informed = engine.self == lp->main.self;
    level->proof_is_new = engine.self == lp->glpk || objective >= cutoff;
    if (level->proof_is_new && raise_bound(lp, engine, NO_DUAL_STEP) >= cutoff)
        return LP_CUTOFF;
    if (engine.self == lp->glpk)
        keep_duals(lp);
    bool proof_fits = level->proven >= objective - LP_PROOF_SLACK * (1 + fabs(objective));
    return (!level->proof_is_new || proof_fits) && values_hold(lp) ? LP_OPTIMAL : LP_FAILED;
}

static Answer run_engine(Lp *lp, EngineRef engine, SolveLimits limits) {
    const int64_t *pivots = &lp->context->counters->of[COUNT_PIVOTS];
    int64_t before = *pivots;
    Answer answer = engine.operations->solve(engine.self, &lp->top->state, limits, lp->ray);
    lp->top->unchecked += (int)lesser((double)(*pivots - before), PIVOTS_BETWEEN_CHECKS);
    return answer;
}

// The dual method has a bound all along, once its first phase is over. A caller who limits the
// pivots often needs no proof, so that waits until it is asked for.
static void salvage_bound(Lp *lp, EngineRef engine, SolveLimits limits) {
    bool out_of_pivots = lp->context->counters->of[COUNT_PIVOTS] >= limits.last_pivot;
    if (out_of_pivots && engine.self != lp->glpk) {
        lp->top->informed = true;
        lp->top->proof_is_new = false;
    } else if (raise_bound(lp, engine, NO_DUAL_STEP) == -INFINITY) {
        lp->top->proven = lp_box_bound(lp);
    }
}

// An engine steps over a pivot that is too small for it, although the bound behind it may be real.
static bool ray_holds(Lp *lp) {
    const LpState *state = &lp->top->state;
    double least = lp_is_strict(lp) ? 0 : LP_LEAST_PIVOT;
    for (int k = 0; k < lp->variables; k++)
        if (fabs(lp->ray[k]) > least &&
            isfinite(lp->ray[k] > 0 ? state->upper[k] : state->lower[k]))
            return false;
    return lp->top->proven == -INFINITY && values_hold(lp);
}

static LpStatus attempt(Lp *lp, EngineRef engine, SolveLimits limits) {
    lp->top->informed = false;
    lp->top->duals = NULL;
    Answer answer = run_engine(lp, engine, limits);
    if (answer.status == LP_CUTOFF) {
        if (raise_bound(lp, engine, answer.proof) >= limits.cutoff)
            return LP_CUTOFF;
        // The proof may have fallen just short.
        answer = run_engine(lp, engine, (SolveLimits){INFINITY, limits.last_pivot});
    }
    if (answer.status == LP_INTERRUPTED)
        salvage_bound(lp, engine, limits);
    if (answer.status == LP_INFEASIBLE)
        return raise_bound(lp, engine, answer.proof) == INFINITY ? LP_INFEASIBLE : LP_FAILED;
    if (answer.status == LP_OPTIMAL)
        return accept_optimum(lp, engine, limits.cutoff);
    return answer.status == LP_UNBOUNDED && !ray_holds(lp) ? LP_FAILED : answer.status;
}

static LpStatus attempt_glpk(Lp *lp, GlpkStrategy first, SolveLimits limits) {
    LpStatus status = LP_FAILED;
    for (GlpkStrategy next = first; next < STRATEGY_COUNT && status == LP_FAILED; next++) {
        glpk_set_strategy(lp->glpk, next);
        status = attempt(lp, (EngineRef){lp->glpk, &GLPK_OPERATIONS}, limits);
    }
    return status;
}

static void copy_basis(Lp *lp, EngineRef from, EngineRef to) {
    LpState *state = &lp->top->state;
    bool *basic = NEW(bool, lp->variables);
    for (int k = 0; k < lp->variables; k++) {
        basic[k] = from.operations->is_basic(from.self, k);
        state->value[k] = isfinite(state->value[k]) ? state->value[k] : 0;
    }
    to.operations->set_basis(to.self, state, basic, true);
    free(basic);
}

// GLPK starts from the main engine's basis, and that goes on from GLPK's.
static LpStatus fall_back(Lp *lp, SolveLimits limits) {
    lp->context->counters->of[COUNT_FALLBACKS]++;
    if (!lp->glpk)
        lp->glpk = GLPK_OPERATIONS.create(&lp->data, lp->context);
    EngineRef glpk = {lp->glpk, &GLPK_OPERATIONS};
    copy_basis(lp, lp->main, glpk);
    LpStatus status = attempt_glpk(lp, STRATEGY_WARM, limits);
    copy_basis(lp, glpk, lp->main);
    return status;
}

static LpStatus attempt_all(Lp *lp, SolveLimits limits) {
    if (lp->main.self == lp->glpk)
        return attempt_glpk(lp, STRATEGY_WARM, limits);
    LpStatus status = attempt(lp, lp->main, limits);
    if (status != LP_FAILED)
        return status;
    lp->context->counters->of[COUNT_REBUILDS]++;
    copy_basis(lp, lp->main, lp->main);
    lp->top->unchecked = PIVOTS_BETWEEN_CHECKS;
    status = attempt(lp, lp->main, limits);
    return status != LP_FAILED || lp_is_strict(lp) ? status : fall_back(lp, limits);
}

// LP_UNSOLVED unless what is known of the level settles it.
static LpStatus known_status(const LpLevel *level, double cutoff) {
    if (level->crossed || level->proven == INFINITY)
        return LP_INFEASIBLE;
    if (level->proven >= cutoff)
        return LP_CUTOFF;
    bool unchanged = level->status == LP_OPTIMAL && level->informed;
    return unchanged && level->state.objective < cutoff ? LP_OPTIMAL : LP_UNSOLVED;
}

static LpStatus solve(Lp *lp, SolveLimits limits) {
    lp->certifier.last_value = -INFINITY;
    LpStatus status = known_status(lp->top, limits.cutoff);
    if (status != LP_UNSOLVED)
        return status;
    LpLevel *level = lp_own_level(lp);
    bool was_strict = lp_is_strict(lp);
    status = attempt_all(lp, limits);
    if (status == LP_FAILED && lp_is_strict(lp))
        status = lp_check_exactly(lp, limits.cutoff);
    if (status == LP_FAILED && was_strict)
        status = attempt_all(lp, limits);
    return level->status = status == LP_FAILED ? lp_solve_exactly(lp, limits.cutoff) : status;
}

LpStatus lp_solve(Lp *lp, double cutoff) {
    return solve(lp, (SolveLimits){cutoff, INT64_MAX});
}

LpStatus lp_solve_within(Lp *lp, double cutoff, int pivots) {
    return solve(lp, (SolveLimits){cutoff, lp->context->counters->of[COUNT_PIVOTS] + pivots});
}

LpStatus lp_solve_carefully(Lp *lp, double cutoff) {
    LpStatus status = known_status(lp->top, cutoff);
    if (status != LP_UNSOLVED && status != LP_OPTIMAL)
        return status;
    LpLevel *level = lp_own_level(lp);
    SolveLimits limits = {cutoff, INT64_MAX};
    level->status =
        lp->main.self == lp->glpk ? attempt_glpk(lp, STRATEGY_COLD, limits) : fall_back(lp, limits);
    return level->status;
}

bool lp_values_hold(const Lp *lp) {
    return certify_values(&lp->certifier, &lp->top->state);
}

double lp_proven_bound(Lp *lp) {
    LpLevel *level = lp->top;
    if (level->crossed)
        return INFINITY;
    if (level->informed && !level->proof_is_new)
        raise_bound(lp, lp->main, NO_DUAL_STEP);
    level->proof_is_new = true;
    return level->proven;
}

static double rate_towards(Lp *lp, int variable, double distance) {
    if (!lp->top->informed || distance == 0)
        return 0;
    return lp->main.operations->rate(lp->main.self, &lp->top->state, variable,
                                     copysign(1, distance));
}

double lp_penalty(Lp *lp, int variable, double target) {
    double distance = target - lp->top->state.value[variable];
    return rate_towards(lp, variable, distance) * fabs(distance);
}

double lp_prove_move(Lp *lp, int variable, double target, double cutoff) {
    LpState *state = &lp->top->state;
    double distance = target - state->value[variable];
    double rate = rate_towards(lp, variable, distance);
    if (rate == 0)
        return lp_proven_bound(lp);
    // A longer step than needed would only magnify the rounding in the variable's row.
    rate = lesser(rate, (2 * fabs(cutoff - state->objective) + 1) / fabs(distance));
    DualStep dual = isinf(rate) ? (DualStep){0, copysign(1, distance), variable}
                                : (DualStep){1, copysign(rate, distance), variable};
    double *side = distance > 0 ? &state->lower[variable] : &state->upper[variable];
    double kept = *side;
    *side = target;
    double bound = prove(lp, lp->main, dual);
    *side = kept;
    return bound;
}

bool lp_row_multipliers(Lp *lp, int basic_variable, double *by_row) {
    if (!lp_is_basic(lp, basic_variable))
        return false;
    lp->main.operations->multipliers(lp->main.self, (DualStep){0, -1, basic_variable}, by_row);
    return true;
}

LpProof lp_proof(Lp *lp) {
    const LpLevel *level = lp->top;
    if (level->status == LP_OPTIMAL && level->duals) {
        memcpy(lp->certifier.row_costs, level->duals, (size_t)lp->data.rows.count * sizeof(double));
        certify_bound(&lp->certifier, &level->state);
    } else if (level->status == LP_OPTIMAL && level->informed) {
        prove(lp, lp->main, NO_DUAL_STEP);
    }
    return (LpProof){lp->certifier.last_value, lp->certifier.column_costs, lp->certifier.row_costs,
                     lp->certifier.last_noise};
}
