#include "enum/slcp/lcp.h"

#include "base/numeric.h"
#include "lp/walk.h"

#include <float.h>
#include <string.h>

// Degenerate pivots can cycle. What they leave undone is left to lp_solve, or to branching.
enum { STEPS_PER_VARIABLE = 10, STEPS_PER_POLL = 64 };

Slack lcp_artificial(const Lcp *lcp, Block block) {
    return (Slack){lcp->kkt.columns[block] - 1, 0, 1};
}

// The artificial column covers each row's shortfall when it is at its upper bound.
static void add_artificial(Lcp *lcp, Block block) {
    Lp *lp = lcp->kkt.lp[block];
    int columns = lcp->kkt.columns[block], artificial = columns - 1;
    uint8_t *places = NEW(uint8_t, lp_variables(lcp->kkt.lp[block]));
    memset(places, PLACE_LOWER, (size_t)columns);
    lp_set_basis(lp, places, false);
    for (int k = columns; k < lp_variables(lcp->kkt.lp[block]); k++) {
        const LpRow *row = &lp_data(lp)->rows.at[k - columns];
        double shortfall = clamp(lp_values(lp)[k], row->lower, row->upper) - lp_values(lp)[k];
        if (shortfall == 0 || row->lower > row->upper)
            continue;
        TermList terms = {COPY(Term, row->terms.at, row->terms.count), row->terms.count,
                          row->terms.count};
        PUSH(terms, (Term){artificial, shortfall / lp_upper(lp)[artificial]});
        lp_replace_row(lp, k - columns, &terms, row->lower, row->upper);
        free(terms.at);
        places[artificial] = PLACE_UPPER;
    }
    lp_set_basis(lp, places, false);
    free(places);
}

static void add_objective_row(Lcp *lcp) {
    Kkt *kkt = &lcp->kkt;
    const LpData *data = lp_data(kkt->lp[PRIMAL]);
    double largest = 1;
    for (int j = 0; j < data->columns.count; j++)
        largest = greater(largest, fabs(data->columns.at[j].cost));
    lcp->objective_unit = ldexp(1, ilogb(largest) / 2);
    TermList terms = {0};
    for (int j = 0; j < data->columns.count; j++)
        if (data->columns.at[j].cost != 0)
            PUSH(terms, (Term){j, data->columns.at[j].cost / lcp->objective_unit});
    lcp->objective_variable = lp_variables(kkt->lp[PRIMAL]) - 1;
    lp_replace_row(kkt->lp[PRIMAL], data->rows.count - 1, &terms, -INFINITY, INFINITY);
    free(terms.at);
}

void lcp_init(Lcp *lcp, const Problem *problem, const Settings *settings, TaskHost *host) {
    Kkt *kkt = &lcp->kkt;
    kkt_build(kkt, problem, settings, host, (RelaxationShape){.spare_columns = 1, .spare_rows = 1});
    add_objective_row(lcp);
    for (Block block = PRIMAL; block < BLOCK_COUNT; block++) {
        add_artificial(lcp, block);
        lcp->pairs_of[block] = NEW(int, lp_variables(kkt->lp[block]));
        for (int k = 0; k < lp_variables(kkt->lp[block]); k++)
            lcp->pairs_of[block][k] = NO_PAIR;
        for (int p = kkt->pairs.count - 1; p >= 0; p--)
            lcp->pairs_of[block][kkt->pairs.at[p].slack[block].variable] = p;
    }
}

void lcp_free(Lcp *lcp) {
    kkt_free(&lcp->kkt);
    free(lcp->pairs_of[PRIMAL]);
    free(lcp->pairs_of[DUAL]);
}

// A variable that rests on its other bound counts as basic, as it would in standard form.
static bool is_basic(const Kkt *kkt, int pair, Block block) {
    const Slack *slack = &kkt->pairs.at[pair].slack[block];
    return lp_is_basic(kkt->lp[block], slack->variable) ||
           slack_at(slack, lp_values(kkt->lp[block])) > 0;
}

// A complement is in the other block, so it cannot leave the basis in the same pivot.
static bool is_restricted(const Lcp *lcp, Block block, int variable) {
    int pair = lcp->pairs_of[block][variable];
    if (pair != NO_PAIR && is_basic(&lcp->kkt, pair, block))
        pair = block == PRIMAL ? lcp->kkt.pairs.at[pair].opposite : NO_PAIR;
    return pair != NO_PAIR && is_basic(&lcp->kkt, pair, block == PRIMAL ? DUAL : PRIMAL);
}

static void load_costs(Kkt *kkt, Block block) {
    lp_set_costs(kkt->lp[block], kkt_costs(kkt, block));
    memset(kkt_costs(kkt, block), 0, (size_t)lp_variables(kkt->lp[block]) * sizeof(double));
    lp_begin_walk(kkt->lp[block]);
}

static bool may_step(Kkt *kkt, int steps) {
    return steps <
               STEPS_PER_VARIABLE * (lp_variables(kkt->lp[PRIMAL]) + lp_variables(kkt->lp[DUAL])) &&
           (steps % STEPS_PER_POLL != STEPS_PER_POLL - 1 || !host_interrupted(kkt->host));
}

BresEnd lcp_bres(Lcp *lcp, Block block, Slack slack, bool modified) {
    Kkt *kkt = &lcp->kkt;
    Lp *lp = kkt->lp[block];
    memset(kkt_costs(kkt, block), 0, (size_t)lp_variables(kkt->lp[block]) * sizeof(double));
    kkt_costs(kkt, block)[slack.variable] = slack.side;
    load_costs(kkt, block);
    for (int steps = 0; slack_at(&slack, lp_values(lp)) > LP_FEASIBILITY; steps++) {
        int best[2] = {-1, -1}; // among the allowed and the restricted
        double gains[2] = {0, 0};
        for (int k = 0; k < lp_variables(kkt->lp[block]); k++) {
            double gain = lp_gain(lp, k);
            int kind = gain > 0 && is_restricted(lcp, block, k);
            best[kind] = gain > gains[kind] ? k : best[kind];
            gains[kind] = greater(gain, gains[kind]);
        }
        if (best[0] < 0 && best[1] < 0)
            return BRES_MINIMAL;
        if ((best[0] < 0 && !modified) || !may_step(kkt, steps) ||
            isinf(lp_step(lp, best[best[0] < 0])))
            return BRES_STALLED;
    }
    return BRES_REACHED;
}

LpStatus lcp_restore(Lcp *lcp, Block block) {
    Kkt *kkt = &lcp->kkt;
    memset(kkt_costs(kkt, block), 0, (size_t)lp_variables(kkt->lp[block]) * sizeof(double));
    lp_set_costs(kkt->lp[block], kkt_costs(kkt, block));
    return lp_solve(kkt->lp[block], INFINITY);
}

LpStatus lcp_drive_to_zero(Lcp *lcp, Block block, Slack slack) {
    lcp_bres(lcp, block, slack, true);
    lp_tighten(lcp->kkt.lp[block], slack.variable, slack.side > 0 ? -INFINITY : slack.bound,
               slack.side > 0 ? slack.bound : INFINITY);
    return lcp_restore(lcp, block);
}

// The sum is linear in each block while the other stands still.
static void price_against_other(Kkt *kkt, Block block) {
    Block other = block == PRIMAL ? DUAL : PRIMAL;
    for (int p = 0; p < kkt->pairs.count; p++) {
        const Pair *pair = &kkt->pairs.at[p];
        double partner = slack_at(&pair->slack[other], lp_values(kkt->lp[other]));
        if (partner > LP_FEASIBILITY)
            kkt_costs(kkt, block)[pair->slack[block].variable] +=
                pair->slack[block].side * pair->weight * partner;
    }
    load_costs(kkt, block);
}

// In the problem's units; 0 for a pair that holds.
static double violation(const Kkt *kkt, int pair) {
    const Slack *slack = kkt->pairs.at[pair].slack;
    double multiplier = kkt_multiplier(kkt, pair);
    if (lesser(kkt->slacks[pair], multiplier) <= relaxation_tolerance(&kkt->primal) ||
        kkt_is_closed(kkt, pair, PRIMAL) || kkt_is_closed(kkt, pair, DUAL))
        return 0;
    return greater(kkt->slacks[pair] * kkt->unit[PRIMAL][slack[PRIMAL].variable] * multiplier *
                       kkt->unit[DUAL][slack[DUAL].variable],
                   DBL_MIN);
}

int lcp_worst_pair(const Kkt *kkt) {
    int worst = NO_PAIR;
    double largest = 0;
    for (int p = 0; p < kkt->pairs.count; p++) {
        double product = violation(kkt, p);
        worst = product > largest ? p : worst;
        largest = greater(largest, product);
    }
    return worst;
}

static Complementarity measure(Kkt *kkt) {
    kkt->primal.on_ray = false;
    kkt_measure_solution(kkt);
    Complementarity found = {0, 0, lcp_worst_pair(kkt)};
    for (int p = 0; p < kkt->pairs.count; p++) {
        found.basic_pairs += is_basic(kkt, p, PRIMAL) && is_basic(kkt, p, DUAL);
        found.sum += violation(kkt, p);
    }
    return found;
}

// Rule (30): the steepest column, but after a degenerate step the first that helps.
static int entering_variable(const Kkt *kkt, bool degenerate, Block *chosen) {
    int entering = -1;
    double best = 0;
    for (Block block = PRIMAL; block < BLOCK_COUNT; block++)
        for (int k = 0; k < lp_variables(kkt->lp[block]) && !(degenerate && entering >= 0); k++) {
            double gain = lp_gain(kkt->lp[block], k);
            if (gain > best) {
                best = gain;
                entering = k;
                *chosen = block;
            }
        }
    return entering;
}

Complementarity lcp_mrg(Lcp *lcp) {
    Kkt *kkt = &lcp->kkt;
    for (Block block = PRIMAL; block < BLOCK_COUNT; block++) {
        memset(kkt_costs(kkt, block), 0, (size_t)lp_variables(kkt->lp[block]) * sizeof(double));
        lp_begin_walk(kkt->lp[block]);
    }
    price_against_other(kkt, PRIMAL);
    price_against_other(kkt, DUAL);
    Block block = PRIMAL;
    double length = 1;
    for (int steps = 0, entering;
         isfinite(length) && may_step(kkt, steps) &&
         (entering = entering_variable(kkt, length <= LP_FEASIBILITY, &block)) >= 0;
         steps++) {
        length = lp_step(kkt->lp[block], entering);
        price_against_other(kkt, block == PRIMAL ? DUAL : PRIMAL);
    }
    return measure(kkt);
}
