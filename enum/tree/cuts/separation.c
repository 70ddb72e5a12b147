#include "enum/tree/cuts/separation.h"

#include "base/numeric.h"
#include "base/tolerances_milp.h"
#include "enum/tree/cuts/sources.h"
#include "enum/tree/milp.h"

Separator *separator_new(Milp *milp) {
    Separator *separator = NEW(Separator, 1);
    const Domain *domain = milp->domain;
    separator->milp = milp;
    separator->nonzeros = domain->first_use[domain->columns];
    base_row_init(&separator->base, domain);
    separator->base.longest_cut = (int)(100 + 0.15 * domain->columns);
    find_variable_bounds(domain, &separator->bounds);
    return separator;
}

void separator_free(Separator *separator) {
    if (!separator)
        return;
    base_row_free(&separator->base);
    cut_pool_free(&separator->pool);
    free(separator->bounds.at);
    free(separator);
}

static void separate(Separator *separator, int most, CutPool *pool) {
    Milp *milp = separator->milp;
    BaseRow *base = &separator->base;
    int64_t work = (int64_t)20000 + (int64_t)50 * separator->nonzeros;
    base_row_meet_solution(base, &separator->bounds);
    if (milp_uses(milp, USE_COVER_CUTS))
        separate_covers(base, pool);
    if (milp_uses(milp, USE_MIR_CUTS))
        separate_mir(base, random_between(&milp->random, 0, milp->domain->rows), base->work + work,
                     pool);
    if (milp_uses(milp, USE_GOMORY_CUTS))
        separate_gomory(base, most, base->work + work, pool);
}

static void drop_rows(Lp *lp, int first) {
    int rows = lp_data(lp)->rows.count;
    bool *doomed = NEW(bool, rows);
    for (int i = first; i < rows; i++)
        doomed[i] = true;
    lp_remove_rows(lp, doomed);
    free(doomed);
}

void cut_root_in_rounds(Separator *separator) {
    Relaxation *relaxation = separator->milp->relaxation;
    Lp *lp = relaxation->lp;
    int first = lp_data(lp)->rows.count, most = (int)100;
    double start = lp_objective(lp), last = start;
    for (int round = 0, stalls = 0; round < 20 && stalls < 3 && !host_interrupted(relaxation->host);
         round++) {
        separate(separator, most, &separator->pool);
        int added = cut_pool_apply(&separator->pool, relaxation, most);
        if (!added || relaxation_solve(relaxation, INFINITY) != LP_OPTIMAL)
            break;
        relaxation_drop_slack_rows(relaxation, first);
        if (relaxation_solve(relaxation, INFINITY) != LP_OPTIMAL)
            break;
        double now = lp_objective(lp);
        stalls = now - last <= 0.02 * (now - start) + NEAR_BOUND ? stalls + 1 : 0;
        last = now;
    }
    if (lp_solve(lp, INFINITY) == LP_OPTIMAL &&
        last - start <=
            0.002 * fabs(relaxation_leader_bound(relaxation, start)) / relaxation->cost_unit)
        drop_rows(lp, first);
}

bool cut_node(Separator *separator) {
    (void)separator;
    return false;
}
