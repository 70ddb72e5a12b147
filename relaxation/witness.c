#include "relaxation/witness.h"

#include "formulation/kkt/solve.h"

#include <stdio.h>

// The known point is itself only feasible within a tolerance.
static const double TOLERANCE = 1e-7;

static void fill_primal_values(Kkt *kkt, const double *point) {
    const LpData *data = lp_data(kkt->lp[PRIMAL]);
    double *values = kkt->witness[PRIMAL] = NEW(double, kkt->variables[PRIMAL]);
    for (int j = 0; j < kkt->problem->variables.count; j++)
        values[j] = point[j] / kkt->unit[PRIMAL][j];
    for (int k = 0; k < kkt->curves.count; k++) {
        const Curve *curve = &kkt->curves.at[k];
        const LpRow *definition = &data->rows.at[curve->first_row - 1];
        double own = definition->terms.at[definition->terms.count - 1].coefficient;
        values[curve->base] = (definition->lower - terms_value(&definition->terms, values)) / own;
        values[curve->height] = values[curve->base] * values[curve->base];
    }
    for (int i = 0; i < kkt->problem->rows.count; i++)
        values[kkt->columns[PRIMAL] + i] = terms_value(&data->rows.at[i].terms, values);
}

void witness_init(Kkt *kkt) {
    const double *point = kkt->host->known_optimum;
    if (!point)
        return;
    fill_primal_values(kkt, point);
    kkt_measure_point(kkt, point);
    lp_push(kkt->lp[DUAL]);
    LpStatus status = kkt_solve_dual(kkt);
    if (status != LP_INTERRUPTED && (status != LP_OPTIMAL || !kkt_is_complementary(kkt, TOLERANCE)))
        fatal(
            "the known optimum is lost before the search: presolve or the dual block excludes it");
    kkt->witness[DUAL] = COPY(double, lp_values(kkt->lp[DUAL]), kkt->variables[DUAL]);
    lp_pop(kkt->lp[DUAL]);
    kkt->witness_value =
        kkt->problem->objective[LEADER].sense * problem_objective(kkt->problem, LEADER, point);
}

static bool is_within(double value, double lower, double upper) {
    double allowed = TOLERANCE * (1 + fabs(value));
    return value >= lower - allowed && value <= upper + allowed;
}

static bool is_in_node(const Kkt *kkt) {
    if (!kkt->witness[PRIMAL] ||
        kkt->witness_value >= kkt->host->cutoff - TOLERANCE * (1 + fabs(kkt->witness_value)))
        return false;
    for (Block block = PRIMAL; block < BLOCK_COUNT; block++) {
        int count = block == PRIMAL ? kkt->columns[PRIMAL] + kkt->problem->rows.count
                                    : kkt->variables[DUAL];
        for (int k = 0; k < count; k++)
            if (!is_within(kkt->witness[block][k], lp_lower(kkt->lp[block])[k],
                           lp_upper(kkt->lp[block])[k]))
                return false;
        if (lp_bounds_cross(kkt->lp[block]))
            return false;
    }
    return true;
}

static _Noreturn void report_loss(const char *step, const char *detail) {
    char text[250];
    snprintf(text, sizeof text, "the known optimum is lost by %s%.150s", step, detail);
    fatal(text);
}

void witness_check_prune(const Kkt *kkt, const char *cause) {
    if (is_in_node(kkt))
        report_loss("a prune: ", cause);
}

static const char *name_of(const Kkt *kkt, int variable) {
    const Problem *problem = kkt->problem;
    if (variable >= kkt->columns[PRIMAL])
        return problem->rows.at[variable - kkt->columns[PRIMAL]].name;
    return variable < problem->variables.count ? problem->variables.at[variable].name
                                               : "a square of the objective";
}

void witness_check_fixing(const Kkt *kkt, Decision decision) {
    if (!is_in_node(kkt))
        return;
    if (decision.kind >= DECIDE_AT_MOST) {
        double limit = decision.value / kkt->unit[PRIMAL][decision.index];
        bool upper = decision.kind == DECIDE_AT_MOST;
        if (!is_within(kkt->witness[PRIMAL][decision.index], upper ? -INFINITY : limit,
                       upper ? limit : INFINITY))
            report_loss("a bound on ", name_of(kkt, decision.index));
        return;
    }
    const Slack *slack = kkt->pairs.at[decision.index].slack;
    if (!is_within(kkt->witness[decision.kind][slack[decision.kind].variable],
                   slack[decision.kind].bound, slack[decision.kind].bound))
        report_loss(decision.kind == DECIDE_TIGHT ? "fixing the slack of "
                                                  : "fixing the multiplier of ",
                    name_of(kkt, slack[PRIMAL].variable));
}

void witness_check_cut(const Kkt *kkt, const TermList *terms, double lower, double upper) {
    if (is_in_node(kkt) && !is_within(terms_value(terms, kkt->witness[PRIMAL]), lower, upper))
        report_loss("a cut", "");
}
