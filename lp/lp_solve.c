// Asks the engines in order of cost until one gives an answer that holds on the data: the tableau,
// the tableau rebuilt, then GLPK with rising care.
#include "base/numeric.h"
#include "lp/lp_private.h"

#include <math.h>

enum { PIVOTS_BETWEEN_CHECKS = 100 };
// How far below the engine's objective its proven bound may lie, relative to that objective.
static const double PROOF_SLACK = 1e-7;

static double prove(Lp *lp, EngineRef engine, Mix mix) {
    const LpState *state = &lp->top->state;
    engine.operations->multipliers(engine.self, mix, lp->certifier.row_costs);
    if (mix.weight == 0)
        return certify_infeasible(&lp->certifier, state) ? INFINITY : -INFINITY;
    return certify_bound(&lp->certifier, state);
}

static double raise_bound(Lp *lp, EngineRef engine, Mix mix) {
    return lp->top->proven = greater(lp->top->proven, prove(lp, engine, mix));
}

static bool values_hold(Lp *lp) {
    LpLevel *level = lp->top;
    if (level->unchecked < PIVOTS_BETWEEN_CHECKS)
        return isfinite(level->state.objective);
    level->unchecked = 0;
    return certify_values(&lp->certifier, &level->state);
}

// GLPK's optimum is proven at once, since its multipliers do not outlive the next solve.
static LpStatus accept_optimum(Lp *lp, EngineRef engine, double cutoff) {
    LpLevel *level = lp->top;
    double objective = level->state.objective;
    level->informed = engine.self == lp->main.self;
    level->proof_is_new = engine.self == lp->glpk || objective >= cutoff;
    if (level->proof_is_new && raise_bound(lp, engine, OPTIMAL_MIX) >= cutoff)
        return LP_CUTOFF;
    bool proof_fits = level->proven >= objective - PROOF_SLACK * (1 + fabs(objective));
    return (!level->proof_is_new || proof_fits) && values_hold(lp) ? LP_OPTIMAL : LP_FAILED;
}

static Answer run_engine(Lp *lp, EngineRef engine, double cutoff) {
    const int64_t *pivots = &lp->context->counters->of[COUNT_PIVOTS];
    int64_t before = *pivots;
    Answer answer = engine.operations->solve(engine.self, &lp->top->state, cutoff, lp->ray);
    lp->top->unchecked += (int)lesser((double)(*pivots - before), PIVOTS_BETWEEN_CHECKS);
    return answer;
}

// The dual method has a bound all along, once its first phase is over.
static void salvage_bound(Lp *lp, EngineRef engine) {
    if (raise_bound(lp, engine, OPTIMAL_MIX) == -INFINITY)
        lp->top->proven = lp_box_bound(lp);
}

static LpStatus attempt(Lp *lp, EngineRef engine, double cutoff) {
    lp->top->informed = false;
    Answer answer = run_engine(lp, engine, cutoff);
    if (answer.status == LP_CUTOFF) {
        if (raise_bound(lp, engine, answer.proof) >= cutoff)
            return LP_CUTOFF;
        answer = run_engine(lp, engine, INFINITY); // the proof may have fallen just short
    }
    if (answer.status == LP_INTERRUPTED)
        salvage_bound(lp, engine);
    if (answer.status == LP_INFEASIBLE)
        return raise_bound(lp, engine, answer.proof) == INFINITY ? LP_INFEASIBLE : LP_FAILED;
    if (answer.status == LP_OPTIMAL)
        return accept_optimum(lp, engine, cutoff);
    if (answer.status == LP_UNBOUNDED && (lp->top->proven > -INFINITY || !values_hold(lp)))
        return LP_FAILED;
    return answer.status;
}

static LpStatus attempt_glpk(Lp *lp, Care first, double cutoff) {
    LpStatus status = LP_FAILED;
    for (Care care = first; care < CARE_COUNT && status == LP_FAILED; care++) {
        glpk_set_care(lp->glpk, care);
        status = attempt(lp, (EngineRef){lp->glpk, &GLPK_OPERATIONS}, cutoff);
    }
    return status;
}

// GLPK starts from the tableau's basis, and the tableau goes on from GLPK's.
static LpStatus fall_back(Lp *lp, double cutoff) {
    lp->context->counters->of[COUNT_FALLBACKS]++;
    if (!lp->glpk)
        lp->glpk = glpk_new(&lp->data, lp->context);
    LpState *state = &lp->top->state;
    bool *basic = NEW(bool, lp->variables);
    for (int k = 0; k < lp->variables; k++) {
        basic[k] = lp->tableau->top->place[k] < 0;
        state->value[k] = isfinite(state->value[k]) ? state->value[k] : 0;
    }
    glpk_set_basis(lp->glpk, basic, state);
    LpStatus status = attempt_glpk(lp, CARE_WARM, cutoff);
    glpk_get_basis(lp->glpk, basic);
    tableau_rebuild(lp->tableau, basic);
    free(basic);
    return status;
}

static LpStatus attempt_tableau(Lp *lp, double cutoff) {
    LpStatus status = attempt(lp, lp->main, cutoff);
    if (status != LP_FAILED)
        return status;
    lp->context->counters->of[COUNT_REBUILDS]++;
    tableau_rebuild(lp->tableau, NULL);
    lp->top->unchecked = PIVOTS_BETWEEN_CHECKS;
    status = attempt(lp, lp->main, cutoff);
    return status != LP_FAILED ? status : fall_back(lp, cutoff);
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

LpStatus lp_solve(Lp *lp, double cutoff) {
    lp->certifier.last_value = -INFINITY;
    LpStatus status = known_status(lp->top, cutoff);
    if (status != LP_UNSOLVED)
        return status;
    LpLevel *level = lp_own_level(lp);
    level->status = lp->tableau ? attempt_tableau(lp, cutoff) : attempt_glpk(lp, CARE_WARM, cutoff);
    return level->status;
}

LpStatus lp_solve_carefully(Lp *lp, double cutoff) {
    LpStatus status = known_status(lp->top, cutoff);
    if (status != LP_UNSOLVED && status != LP_OPTIMAL)
        return status;
    LpLevel *level = lp_own_level(lp);
    level->status = lp->tableau ? fall_back(lp, cutoff) : attempt_glpk(lp, CARE_COLD, cutoff);
    return level->status;
}

double lp_proven_bound(Lp *lp) {
    LpLevel *level = lp->top;
    if (level->crossed)
        return INFINITY;
    if (level->informed && !level->proof_is_new)
        raise_bound(lp, lp->main, OPTIMAL_MIX);
    level->proof_is_new = true;
    return level->proven;
}

static double rate_towards(Lp *lp, int variable, double distance) {
    if (!lp->top->informed || distance == 0)
        return 0;
    return lp->main.operations->rate(lp->main.self, variable, copysign(1, distance));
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
    Mix mix = isinf(rate) ? (Mix){0, copysign(1, distance), variable}
                          : (Mix){1, copysign(rate, distance), variable};
    double *side = distance > 0 ? &state->lower[variable] : &state->upper[variable];
    double kept = *side;
    *side = target;
    double bound = prove(lp, lp->main, mix);
    *side = kept;
    return bound;
}

LpProof lp_proof(Lp *lp) {
    if (lp->top->status == LP_OPTIMAL && lp->top->informed)
        prove(lp, lp->main, OPTIMAL_MIX);
    return (LpProof){lp->certifier.last_value, lp->certifier.column_costs, lp->certifier.row_costs,
                     lp->certifier.last_noise};
}
