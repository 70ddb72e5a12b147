#include "enum/tree/fixing.h"

#include "base/tolerances_milp.h"
#include "relaxation/witness.h"

static void hand_to_lp(Milp *milp, int j) {
    const Domain *domain = milp->domain;
    Tree *tree = &milp->search->tree;
    const Lp *lp = milp->relaxation->lp;
    if (domain->lower[j] > lp_lower(lp)[j])
        tree_imply(tree, (Decision){DECIDE_AT_LEAST, j, domain->lower[j] / domain->step[j]});
    if (domain->upper[j] < lp_upper(lp)[j])
        tree_imply(tree, (Decision){DECIDE_AT_MOST, j, domain->upper[j] / domain->step[j]});
}

bool fix_by_propagation(Milp *milp, int since) {
    Domain *domain = milp->domain;
    Tree *tree = &milp->search->tree;
    bool open = milp_uses(milp, USE_PROPAGATION) ? domain_propagate(domain) : !domain->empty;
    if (domain->rests_on_cutoff)
        tree_prune_part(tree, relaxation_cutoff(milp->relaxation));
    if (!open) {
        witness_check_prune(milp->relaxation, &tree->path, "propagation leaves no point");
        return false;
    }
    for (int t = since; t < domain->trail.count; t++) {
        int j = domain->trail.at[t].variable;
        if (j < domain->columns && domain->step[j] > 0)
            hand_to_lp(milp, j);
    }
    return true;
}

// A point further from `end` than room / slope is worth more than the cutoff.
static void limit_distance(Domain *domain, int j, double slope, double end, double room) {
    double reach = end + room / slope;
    if (slope > 0 ? reach >= domain->upper[j] : reach <= domain->lower[j])
        return;
    domain->rests_on_cutoff = true;
    domain_imply(domain, j, slope > 0, reach + copysign(LP_ROW_ROUNDING * fabs(end), slope));
}

static double room_under(double cutoff, double value) {
    return cutoff - value + PROPAGATION_SLACK + LP_ROW_ROUNDING * fabs(value);
}

static double end_of(const Lp *lp, const LpProof *proof, int j) {
    double slope = proof->slopes[j];
    if (fabs(slope) <= proof->noise + PROOF_DUAL_FEASIBILITY)
        return INFINITY;
    return slope > 0 ? lp_lower(lp)[j] : lp_upper(lp)[j];
}

void fix_by_reduced_costs(Milp *milp) {
    Lp *lp = milp->relaxation->lp;
    double cutoff = relaxation_cutoff(milp->relaxation);
    if (isinf(cutoff) || !milp_uses(milp, USE_REDUCED_COSTS))
        return;
    LpProof proof = lp_proof(lp);
    double room = room_under(cutoff, proof.value);
    for (int j = 0; j < milp->domain->columns && room > 0 && room < INFINITY; j++) {
        double end = end_of(lp, &proof, j);
        if (isfinite(end))
            limit_distance(milp->domain, j, proof.slopes[j], end, room);
    }
}

void keep_root_proof(Milp *milp) {
    Lp *lp = milp->relaxation->lp;
    int columns = milp->domain->columns;
    LpProof proof = lp_proof(lp);
    if (isinf(proof.value) || !milp_uses(milp, USE_REDUCED_COSTS))
        return;
    milp->root = (RootProof){proof.value, INFINITY, COPY(double, proof.slopes, columns),
                             NEW(double, columns)};
    for (int j = 0; j < columns; j++)
        milp->root.ends[j] = end_of(lp, &proof, j);
}

void fix_by_root_proof(Milp *milp) {
    RootProof *root = &milp->root;
    double cutoff = relaxation_cutoff(milp->relaxation), room = room_under(cutoff, root->value);
    if (!root->slopes || cutoff >= root->cutoff || !(room > 0))
        return;
    root->cutoff = cutoff;
    for (int j = 0; j < milp->domain->columns; j++)
        if (isfinite(root->ends[j]))
            limit_distance(milp->domain, j, root->slopes[j], root->ends[j], room);
}
