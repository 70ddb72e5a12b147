#include "enum/tree/milp.h"

#include "enum/tree/diving.h"
#include "enum/tree/fixing.h"
#include "relaxation/objective_step.h"

// Fixing can move the solution, and that can fix more.
enum { MOST_FIXING_ROUNDS = 30 };

// None of this pays where the search branches mostly on inequalities or on curves. And Benders
// reads its cuts off the relaxation as the problem states it.
Milp *milp_new(Search *search) {
    Relaxation *relaxation = search->relaxation;
    const FormulationOperations *operations = search->tree.formulation.operations;
    if (!relaxation->integers.count || relaxation->kind != CLASS_LINEAR ||
        search->settings->method > METHOD_BNB)
        return NULL;
    bool linear = !relaxation->nonlinear_rows;
    bool plain = linear && !relaxation->hooks.offer &&
                 !problem_size(relaxation->problem).variables[FOLLOWER];
    bool complete = plain || (linear && !operations->inspect && !operations->examine);
    if (linear && !operations->examine)
        relaxation->objective_step = objective_step(relaxation->problem, complete);
    if (relaxation->inequalities.count >= relaxation->integers.count)
        return NULL;
    Milp *milp = NEW(Milp, 1);
    *milp = (Milp){.search = search,
                   .relaxation = relaxation,
                   .domain = search->tree.domain = domain_new(relaxation),
                   .plain = plain,
                   .complete = complete,
                   .dives = complete || (linear && relaxation->hooks.offer),
                   .random = {(uint64_t)search->settings->seed}};
    return milp;
}

void milp_free(Milp *milp) {
    if (!milp)
        return;
    separator_free(milp->separator);
    free(milp->root.slopes);
    free(milp->root.ends);
    free(milp);
}

Outcome milp_propagate(Milp *milp) {
    if (milp->relaxation->exact)
        return NODE_OPEN;
    int since = milp->domain->trail.count;
    domain_follow(milp->domain);
    return fix_by_propagation(milp, since) ? NODE_OPEN : NODE_CLOSED;
}

static bool solve_root(Milp *milp) {
    return relaxation_solve(milp->relaxation, INFINITY) == LP_OPTIMAL;
}

// A strict LP gets no cuts, since its exact solves would take their rounding for real.
void milp_strengthen_root(Milp *milp) {
    Relaxation *relaxation = milp->relaxation;
    // Rows that the formulation has added need not keep a network's vertices whole.
    if (relaxation->objective_step > 0 &&
        lp_data(relaxation->lp)->rows.count > relaxation->problem->rows.count)
        relaxation->objective_step = objective_step(relaxation->problem, false);
    if (milp_propagate(milp) != NODE_OPEN || !solve_root(milp))
        return;
    if (!lp_is_strict(relaxation->lp)) {
        milp->separator = separator_new(milp);
        cut_root_in_rounds(milp->separator);
    }
    if (solve_root(milp))
        keep_root_proof(milp);
}

void milp_refresh_root(Milp *milp) {
    int since = milp->domain->trail.count;
    if (!milp->root.slopes || relaxation_cutoff(milp->relaxation) >= milp->root.cutoff)
        return;
    domain_follow(milp->domain);
    fix_by_root_proof(milp);
    if (fix_by_propagation(milp, since))
        solve_root(milp);
}

static bool solution_fits_domain(const Milp *milp) {
    const Relaxation *relaxation = milp->relaxation;
    const double *values = lp_values(relaxation->lp);
    for (int n = 0; n < relaxation->integers.count; n++) {
        int j = relaxation->integers.at[n];
        double value = relaxation->point[j] / relaxation->unit[j];
        if (fabs(values[j] - value) > 2 * LP_FEASIBILITY ||
            value < milp->domain->lower[j] - LP_FEASIBILITY ||
            value > milp->domain->upper[j] + LP_FEASIBILITY)
            return false;
    }
    return true;
}

static Outcome fix_in_node(Milp *milp) {
    int since = milp->domain->trail.count;
    fix_by_reduced_costs(milp);
    if (milp->domain->trail.count == since && !milp->domain->empty)
        return NODE_OPEN;
    if (!fix_by_propagation(milp, since))
        return NODE_CLOSED;
    if (solution_fits_domain(milp))
        return NODE_OPEN;
    milp->search->fixings++;
    return NODE_AGAIN;
}

Outcome milp_improve_node(Milp *milp) {
    Search *search = milp->search;
    if (milp->relaxation->exact || milp->relaxation->on_ray)
        return NODE_OPEN;
    if (dive_if_due(milp))
        return NODE_AGAIN;
    Outcome outcome = search->fixings < MOST_FIXING_ROUNDS ? fix_in_node(milp) : NODE_OPEN;
    if (outcome == NODE_OPEN && milp->separator && cut_node(milp->separator))
        return NODE_AGAIN;
    return outcome;
}

void milp_push(Milp *milp) {
    lp_push(milp->relaxation->lp);
    domain_push(milp->domain);
}

void milp_pop(Milp *milp) {
    lp_pop(milp->relaxation->lp);
    domain_pop(milp->domain);
}

bool milp_assume(Milp *milp, int column, double lower, double upper) {
    Domain *domain = milp->domain;
    int since = domain->trail.count;
    domain_tighten(domain, column, lower, upper);
    if (milp_uses(milp, USE_PROPAGATION) ? !domain_propagate(domain) : domain->empty)
        return false;
    for (int t = since; t < domain->trail.count; t++) {
        int j = domain->trail.at[t].variable;
        if (domain->step[j] > 0)
            lp_tighten(milp->relaxation->lp, j, domain->lower[j], domain->upper[j]);
    }
    return true;
}
