#include "enum/tree/cuts/separation.h"

#include "base/numeric.h"
#include "base/tolerances_milp.h"
#include "enum/tree/cuts/sources.h"
#include "enum/tree/milp.h"

enum {
    MOST_ROUNDS = 30,
    MOST_STALLS = 3,
    CUTS_PER_ROUND = 100, // and one more for so many rows:
    ROWS_PER_CUT = 8,
    CUTS_AT_NODE = 10,
    SHORT_CUT = 10,
    LONG_CUT = 30, // and one more term for so many columns:
    COLUMNS_PER_TERM = 20,
    FREE_WORK = 20000, // entries read, for each kind of cut in each round
    WORK_PER_NONZERO = 50,
};
// Shares of the bound's gain so far, and of the bound itself.
static const double STALL_SHARE = 0.01, LEAST_GAIN = 0.002;

Separator *separator_new(Milp *milp) {
    Separator *separator = NEW(Separator, 1);
    const Domain *domain = milp->domain;
    separator->milp = milp;
    separator->nonzeros = domain->first_use[domain->columns];
    base_row_init(&separator->base, domain);
    separator->base.longest_cut = LONG_CUT + domain->columns / COLUMNS_PER_TERM;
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
    int64_t work = FREE_WORK + WORK_PER_NONZERO * separator->nonzeros;
    base_row_meet_solution(base, &separator->bounds);
    if (milp_uses(milp, USE_COVER_CUTS))
        separate_covers(base, pool);
    if (milp_uses(milp, USE_MIR_CUTS))
        separate_mir(base, random_between(&milp->random, 0, milp->domain->rows), base->work + work,
                     pool);
    if (milp_uses(milp, USE_GOMORY_CUTS))
        separate_gomory(base, most, base->work + work, pool);
}

static void drop_long_rows(Lp *lp, int first) {
    int rows = lp_data(lp)->rows.count;
    bool *doomed = NEW(bool, rows);
    for (int i = first; i < rows; i++)
        doomed[i] = lp_data(lp)->rows.at[i].terms.count > SHORT_CUT;
    lp_remove_rows(lp, doomed);
    free(doomed);
}

// Returns the number of cuts, or 0 if the LP has no optimum after them.
static int cut_once(Separator *separator, int first_cut, int most) {
    Relaxation *relaxation = separator->milp->relaxation;
    separate(separator, most, &separator->pool);
    int added = cut_pool_apply(&separator->pool, relaxation, most);
    if (!added || relaxation_solve(relaxation, INFINITY) != LP_OPTIMAL)
        return 0;
    relaxation_drop_slack_rows(relaxation, first_cut);
    return relaxation_solve(relaxation, INFINITY) == LP_OPTIMAL ? added : 0;
}

// On a large optimal face the bound moves only once all of it is cut off, so a round that finds
// many cuts is no stall. Long cuts slow every pivot, and stay only if the bound has moved.
void cut_root_in_rounds(Separator *separator) {
    Relaxation *relaxation = separator->milp->relaxation;
    Lp *lp = relaxation->lp;
    int first = lp_data(lp)->rows.count, most = CUTS_PER_ROUND + first / ROWS_PER_CUT;
    double start = lp_objective(lp), last = start;
    for (int round = 0, stalls = 0;
         round < MOST_ROUNDS && stalls < MOST_STALLS && !host_interrupted(relaxation->host);
         round++) {
        int added = cut_once(separator, first, most);
        if (!added)
            break;
        double now = lp_objective(lp);
        bool stalled = now - last <= STALL_SHARE * (now - start) + NEAR_BOUND && 2 * added < most;
        stalls = stalled ? stalls + 1 : 0;
        last = now;
    }
    double gain = (last - start) * relaxation->cost_unit;
    separator->pay = gain > LEAST_GAIN * fabs(relaxation_leader_bound(relaxation, start));
    if (!separator->pay && lp_solve(lp, INFINITY) == LP_OPTIMAL)
        drop_long_rows(lp, first);
}

// At the top of a task, where they serve a whole subtree. New cuts rest on the node's bounds, so
// they do not join the root's pool, which is searched too.
bool cut_node(Separator *separator) {
    Milp *milp = separator->milp;
    const Search *search = milp->search;
    if (!separator->pay || search->tree.steps || !search->tree.path.count || search->off_tree ||
        !milp_uses(milp, USE_TREE_CUTS) || separator->cut_at == search->nodes)
        return false;
    separator->cut_at = search->nodes;
    CutPool local = {0};
    separate(separator, CUTS_AT_NODE, &local);
    int added = cut_pool_apply(&local, milp->relaxation, CUTS_AT_NODE);
    cut_pool_free(&local);
    added += cut_pool_apply(&separator->pool, milp->relaxation, CUTS_AT_NODE);
    return added > 0;
}
