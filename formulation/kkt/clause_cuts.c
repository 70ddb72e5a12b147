// If the dual block has no point with certain multipliers at 0, then one of their inequalities is
// tight at every bilevel feasible point. Where the LP's point has none tight, that clause cuts it
// off.
#include "base/numeric.h"
#include "formulation/kkt/formulation.h"
#include "formulation/kkt/solve.h"

#include <stdlib.h>

typedef struct {
    TermList terms;
    double level, efficacy;
} Cut;

typedef LIST(Cut) Cuts;
typedef LIST(LpMove) Clause;

static const double STALL_SHARE = 0.03;
enum {
    ROUNDS = 10,
    EXTRA_ROWS = 20,
    LONGEST_CLAUSE = 5,  // longer ones give weak cuts that slow every node
    MOST_WORK = 1 << 30, // pivots times tableau entries, after which no more cuts are sought
};

static int64_t pivots_of(const Kkt *kkt) {
    return kkt->host->report.counters.of[COUNT_PIVOTS];
}

static bool read_clause(Kkt *kkt, const bool *closed_here, Clause *clause) {
    LpProof proof = lp_proof(kkt->lp[DUAL]);
    clause->count = 0;
    for (int p = 0; p < kkt->pairs.count && isfinite(proof.value); p++) {
        const Slack *slack = kkt->pairs.at[p].slack;
        if (closed_here[p] && kkt_slack_slope(kkt, DUAL, &proof, p) < -proof.noise)
            PUSH(*clause, (LpMove){slack[PRIMAL].variable, slack[PRIMAL].bound});
    }
    return clause->count > 0 && clause->count <= LONGEST_CLAUSE;
}

static void add_candidate(Kkt *kkt, const Clause *clause, double *coefficients, Cuts *cuts) {
    Cut cut = {.level =
                   lp_disjunctive_cut(kkt->lp[PRIMAL], clause->at, clause->count, coefficients)};
    double length = 0;
    for (int j = 0; j < kkt->columns[PRIMAL] && isfinite(cut.level); j++)
        if (coefficients[j] != 0) {
            PUSH(cut.terms, (Term){j, coefficients[j]});
            length += coefficients[j] * coefficients[j];
            cut.level -=
                CUT_SAFETY * fabs(coefficients[j]) * (1 + fabs(lp_values(kkt->lp[PRIMAL])[j]));
        }
    cut.efficacy = (cut.level - terms_value(&cut.terms, lp_values(kkt->lp[PRIMAL]))) / sqrt(length);
    if (cut.efficacy > LEAST_CLAUSE_EFFICACY)
        PUSH(*cuts, cut);
    else
        free(cut.terms.at);
}

typedef struct {
    Kkt *kkt;
    bool *closed_here; // by pair
    double *coefficients;
    Clause clause;
    Cuts cuts;
} Separator;

static void try_candidate(Separator *separator, int pair) {
    Kkt *kkt = separator->kkt;
    lp_push(kkt->lp[DUAL]);
    kkt_close(kkt, pair, DUAL);
    separator->closed_here[pair] = true;
    if (lp_solve(kkt->lp[DUAL], INFINITY) == LP_INFEASIBLE &&
        read_clause(kkt, separator->closed_here, &separator->clause))
        add_candidate(kkt, &separator->clause, separator->coefficients, &separator->cuts);
    separator->closed_here[pair] = false;
    lp_pop(kkt->lp[DUAL]);
}

// Fixes at 0 every multiplier of a slack pair that is 0 already, and then each candidate's in turn.
static Cuts separate(KktFormulation *own, Search *search, int64_t most_pivots) {
    Kkt *kkt = &own->kkt;
    Separator separator = {.kkt = kkt,
                           .closed_here = NEW(bool, kkt->pairs.count),
                           .coefficients = NEW(double, kkt->columns[PRIMAL])};
    lp_push(kkt->lp[DUAL]);
    for (int p = 0; p < kkt->pairs.count; p++) {
        separator.closed_here[p] = kkt->slacks[p] > LEAST_SLACK_IN_CLAUSE &&
                                   kkt_multiplier(kkt, p) <= LP_FEASIBILITY &&
                                   !kkt_is_closed(kkt, p, DUAL);
        if (separator.closed_here[p])
            kkt_close(kkt, p, DUAL);
    }
    for (int c = 0; c < search->candidates.count && pivots_of(kkt) < most_pivots &&
                    !host_interrupted(kkt->host);
         c++) {
        Decision decision = search->candidates.at[c].branch.first;
        if (decision.kind == DECIDE_TIGHT && kkt->slacks[decision.index] > LEAST_SLACK_IN_CLAUSE)
            try_candidate(&separator, decision.index);
    }
    lp_pop(kkt->lp[DUAL]);
    free(separator.clause.at);
    free(separator.coefficients);
    free(separator.closed_here);
    return separator.cuts;
}

static int by_efficacy(const void *a, const void *b) {
    double first = ((const Cut *)a)->efficacy, second = ((const Cut *)b)->efficacy;
    return (first < second) - (first > second);
}

// A row whose cut is slack is free for the next.
static bool add_cuts(KktFormulation *own, Search *search, int first_cut, int64_t most_pivots) {
    Kkt *kkt = &own->kkt;
    Cuts cuts = separate(own, search, most_pivots);
    if (cuts.count)
        qsort(cuts.at, (size_t)cuts.count, sizeof(Cut), by_efficacy);
    int added = 0, rows = lp_data(kkt->lp[PRIMAL])->rows.count;
    for (int row = first_cut; row < rows && added < cuts.count; row++)
        if (lp_is_basic(kkt->lp[PRIMAL], kkt->columns[PRIMAL] + row)) {
            relaxation_replace_row(&kkt->primal, row,
                                   &(LpRow){cuts.at[added].level, INFINITY, cuts.at[added].terms});
            added++;
        }
    for (int c = 0; c < cuts.count; c++)
        free(cuts.at[c].terms.at);
    free(cuts.at);
    return added > 0;
}

static bool has_candidates(KktFormulation *own, Search *search) {
    Kkt *kkt = &own->kkt;
    if (relaxation_solve(&kkt->primal, INFINITY) != LP_OPTIMAL)
        return false;
    kkt_measure_solution(kkt);
    if (kkt_solve_dual(kkt) != LP_OPTIMAL)
        return false;
    search->candidates.count = 0;
    add_pair_candidates(own, search, LP_FEASIBILITY);
    return search->candidates.count > 0;
}

static void cut_in_rounds(KktFormulation *own, Search *search, int first_cut) {
    Kkt *kkt = &own->kkt;
    int64_t most_pivots =
        pivots_of(kkt) + MOST_WORK / (1 + (int64_t)first_cut * kkt->columns[PRIMAL]);
    double start = lp_objective(kkt->lp[PRIMAL]), last = start;
    for (int round = 0; round < ROUNDS && has_candidates(own, search); round++) {
        double now = lp_objective(kkt->lp[PRIMAL]);
        if ((round > 1 && now - last <= STALL_SHARE * (now - start)) ||
            !add_cuts(own, search, first_cut, most_pivots))
            break;
        last = now;
    }
    relaxation_solve(&kkt->primal, INFINITY);
}

// Only the cuts that bind at the end stay. They are dense, so an LP that is too large for the
// tableau gets none. Nor does a tiny strict one, whose exact solves would take their rounding for
// real.
void cut_root(KktFormulation *own, Search *search) {
    Kkt *kkt = &own->kkt;
    if (!lp_has_tableau(kkt->lp[PRIMAL]) ||
        (lp_is_strict(kkt->lp[PRIMAL]) && problem_is_tiny(kkt->problem)) ||
        !has_candidates(own, search))
        return;
    int first_cut = lp_data(kkt->lp[PRIMAL])->rows.count;
    int spare = 2 * search->candidates.count + EXTRA_ROWS;
    LpRow *empty = NEW(LpRow, spare);
    for (int r = 0; r < spare; r++)
        empty[r] = (LpRow){-INFINITY, INFINITY, {0}};
    lp_add_rows(kkt->lp[PRIMAL], empty, spare);
    free(empty);
    relaxation_solve(&kkt->primal, INFINITY);
    cut_in_rounds(own, search, first_cut);
    relaxation_drop_slack_rows(&kkt->primal, first_cut);
    kkt_solve_root(kkt);
}
