// When an LP goes to rational arithmetic, and how much of that it may have.
#include "lp/exact/exact.h"
#include "lp/lp_private.h"

#include <float.h>

// A unit of work is about 50 ns. A node that nothing else can settle is worth far more of it than
// a second opinion is; those may take as long again as the pivots in floating point.
static const int64_t MOST_WORK = 400000000, MOST_WORK_FOR_CHECK = 2000000,
                     FIRST_WORK_FOR_CHECKS = 20000000, WORK_PER_PIVOT = 100;

static void adopt_answer(Lp *lp, LpStatus status, const bool *basic) {
    LpLevel *level = lp->top;
    double objective = level->state.objective;
    level->proven = status == LP_OPTIMAL      ? objective - DBL_EPSILON * fabs(objective)
                    : status == LP_INFEASIBLE ? INFINITY
                                              : -INFINITY;
    level->informed = false;
    level->proof_is_new = true;
    level->duals = NULL;
    lp->main.operations->set_basis(lp->main.self, &level->state, basic, true);
}

static LpStatus solve_with(Lp *lp, int64_t work, double cutoff) {
    LpLevel *level = lp_own_level(lp);
    lp->context->counters->of[COUNT_EXACT_SOLVES]++;
    lp->certifier.last_value = -INFINITY;
    for (int k = 0; k < lp->variables; k++)
        level->state.value[k] = isfinite(level->state.value[k]) ? level->state.value[k] : 0;
    ExactSolve solve = {&lp->data, lp->context,      &level->state, lp_basic_flags(lp, 0),
                        lp->ray,   work < MOST_WORK, work};
    LpStatus status = level->crossed ? LP_INFEASIBLE : exact_solve(&solve);
    lp->exact_work += work - solve.work_left;
    if (status < LP_INTERRUPTED)
        adopt_answer(lp, status, solve.basic);
    free(solve.basic);
    return level->status = status == LP_OPTIMAL && level->proven >= cutoff ? LP_CUTOFF : status;
}

// An LP that was too large once will be so again.
LpStatus lp_solve_exactly(Lp *lp, double cutoff) {
    LpStatus status = lp->beyond_exact ? LP_FAILED : solve_with(lp, MOST_WORK, cutoff);
    lp->beyond_exact = status == LP_FAILED;
    return status;
}

LpStatus lp_check_exactly(Lp *lp, double cutoff) {
    int64_t earned =
        FIRST_WORK_FOR_CHECKS + WORK_PER_PIVOT * lp->context->counters->of[COUNT_PIVOTS];
    bool affordable = !lp->beyond_checks && lp->exact_work <= earned;
    LpStatus status = affordable ? solve_with(lp, MOST_WORK_FOR_CHECK, cutoff) : LP_FAILED;
    lp->beyond_checks = status == LP_FAILED;
    lp->data.strict &= !lp->beyond_checks;
    return status;
}

void lp_be_strict(Lp *lp) {
    lp->data.strict = !lp->beyond_checks;
}

bool lp_is_strict(const Lp *lp) {
    return lp->data.strict;
}

double lp_blur(const Lp *lp) {
    const LpState *state = &lp->top->state;
    double blur = 0;
    for (int k = 0; k < lp->variables; k++) {
        double distance =
            fabs(lesser(state->value[k] - state->lower[k], state->upper[k] - state->value[k]));
        blur = distance <= 2 * LP_FEASIBILITY ? greater(blur, distance) : blur;
    }
    return blur;
}
