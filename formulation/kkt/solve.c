#include "formulation/kkt/solve.h"

#include "base/numeric.h"
#include "formulation/kkt/confirm.h"
#include "relaxation/witness.h"

#include <string.h>

// The distance to a far bound would drown the other prices in rounding.
static const double LARGEST_PRICE = 1e5;

void kkt_add_cut(Kkt *kkt, int row, const TermList *terms, double lower, double upper) {
    witness_check_cut(kkt, terms, lower, upper);
    lp_replace_row(kkt->lp[PRIMAL], row, terms, lower, upper);
    kkt_count(kkt, COUNT_CUTS);
}

static void fit_rows(Kkt *kkt) {
    kkt->variables[PRIMAL] = kkt->columns[PRIMAL] + lp_data(kkt->lp[PRIMAL])->rows.count;
    free(kkt->costs[PRIMAL]);
    kkt->costs[PRIMAL] = NEW(double, kkt->variables[PRIMAL]);
}

void kkt_add_rows(Kkt *kkt, const LpRow *rows, int count) {
    lp_add_rows(kkt->lp[PRIMAL], rows, count);
    fit_rows(kkt);
}

void kkt_drop_slack_rows(Kkt *kkt, int first) {
    int rows = lp_data(kkt->lp[PRIMAL])->rows.count;
    bool *doomed = NEW(bool, rows);
    for (int i = first; i < rows; i++)
        doomed[i] = lp_is_basic(kkt->lp[PRIMAL], kkt->columns[PRIMAL] + i);
    lp_remove_rows(kkt->lp[PRIMAL], doomed);
    free(doomed);
    fit_rows(kkt);
}

void kkt_push(Kkt *kkt) {
    lp_push(kkt->lp[PRIMAL]);
    lp_push(kkt->lp[DUAL]);
}

void kkt_pop(Kkt *kkt) {
    lp_pop(kkt->lp[PRIMAL]);
    lp_pop(kkt->lp[DUAL]);
}

static LpStatus solve_block(const Kkt *kkt, Block block, double cutoff) {
    return kkt->exact ? lp_solve_exactly(kkt->lp[block], cutoff) : lp_solve(kkt->lp[block], cutoff);
}

LpStatus kkt_solve_primal(Kkt *kkt, double cutoff) {
    LpStatus status = solve_block(kkt, PRIMAL, cutoff);
    kkt->on_ray = status == LP_UNBOUNDED;
    return status;
}

LpStatus kkt_solve_for_costs(Kkt *kkt) {
    lp_set_costs(kkt->lp[PRIMAL], kkt->costs[PRIMAL]);
    memset(kkt->costs[PRIMAL], 0, (size_t)kkt->variables[PRIMAL] * sizeof(double));
    return kkt_solve_primal(kkt, INFINITY);
}

// An inequality is tight along a whole ray only if it is tight at the start and does not open.
void kkt_measure_solution(Kkt *kkt) {
    const double *values = lp_values(kkt->lp[PRIMAL]), *ray = lp_ray(kkt->lp[PRIMAL]);
    for (int p = 0; p < kkt->pairs.count; p++) {
        const Slack *slack = &kkt->pairs.at[p].slack[PRIMAL];
        kkt->slacks[p] = greater(slack_at(slack, values), 0);
        if (kkt->on_ray && slack->side * ray[slack->variable] > 0)
            kkt->slacks[p] += 1 + slack->side * ray[slack->variable];
    }
}

void kkt_measure_point(Kkt *kkt, const double *point) {
    for (int p = 0; p < kkt->pairs.count; p++) {
        const Slack *slack = &kkt->pairs.at[p].slack[PRIMAL];
        int k = slack->variable, row = k - kkt->columns[PRIMAL];
        double value = row < 0 ? point[k] : terms_value(&kkt->problem->rows.at[row].terms, point);
        kkt->slacks[p] = greater(slack->side * (value / kkt->unit[PRIMAL][k] - slack->bound), 0);
    }
}

void kkt_price_dual(Kkt *kkt) {
    for (int p = 0; p < kkt->pairs.count; p++) {
        const Pair *pair = &kkt->pairs.at[p];
        double slack = kkt->slacks[p] > kkt_tolerance(kkt) ? kkt->slacks[p] : 0;
        kkt->costs[DUAL][pair->slack[DUAL].variable] =
            pair->slack[DUAL].side * lesser(pair->weight * slack, LARGEST_PRICE);
    }
    lp_set_costs(kkt->lp[DUAL], kkt->costs[DUAL]);
}

LpStatus kkt_solve_dual(Kkt *kkt) {
    kkt_price_dual(kkt);
    LpStatus status = solve_block(kkt, DUAL, INFINITY);
    // A sum of slacks has a floor, so a ray is rounding.
    if (status == LP_UNBOUNDED)
        status = lp_solve_carefully(kkt->lp[DUAL], INFINITY);
    if (status == LP_UNBOUNDED || (status == LP_FAILED && !kkt->exact))
        status = lp_solve_exactly(kkt->lp[DUAL], INFINITY);
    return status == LP_UNBOUNDED ? LP_FAILED : status;
}

double kkt_multiplier(const Kkt *kkt, int pair) {
    return slack_at(&kkt->pairs.at[pair].slack[DUAL], lp_values(kkt->lp[DUAL]));
}

bool kkt_is_complementary(const Kkt *kkt, double tolerance) {
    for (int p = 0; p < kkt->pairs.count; p++)
        if (kkt->slacks[p] > tolerance && kkt_multiplier(kkt, p) > tolerance)
            return false;
    return true;
}

bool kkt_is_closed(const Kkt *kkt, int pair, Block block) {
    const Slack *slack = &kkt->pairs.at[pair].slack[block];
    return lp_lower(kkt->lp[block])[slack->variable] == slack->bound &&
           lp_upper(kkt->lp[block])[slack->variable] == slack->bound;
}

void kkt_close(const Kkt *kkt, int pair, Block block) {
    const Slack *slack = &kkt->pairs.at[pair].slack[block];
    lp_tighten(kkt->lp[block], slack->variable, slack->bound, slack->bound);
}

void kkt_enter_face(const Kkt *kkt) {
    for (int p = 0; p < kkt->pairs.count; p++)
        if (kkt_multiplier(kkt, p) > kkt_tolerance(kkt))
            kkt_close(kkt, p, PRIMAL);
}

double kkt_slack_slope(const Kkt *kkt, Block block, const LpProof *proof, int pair) {
    const Slack *slack = &kkt->pairs.at[pair].slack[block];
    int row = slack->variable - kkt->columns[block];
    return slack->side * (row < 0 ? proof->slopes[slack->variable] : proof->row_slopes[row]);
}

void kkt_fix_integers(const Kkt *kkt, const double *point) {
    for (int n = 0; n < kkt->integers.count; n++) {
        int j = kkt->integers.at[n];
        double whole = round(point[j]) / kkt->unit[PRIMAL][j];
        lp_tighten(kkt->lp[PRIMAL], j, whole, whole);
    }
}

void kkt_read_point(Kkt *kkt) {
    const Lp *primal = kkt->lp[PRIMAL];
    const double *values = lp_values(primal), *lower = lp_lower(primal), *upper = lp_upper(primal);
    double noise = lp_is_strict(primal) || kkt->exact ? 0 : LP_ZERO;
    for (int j = 0; j < kkt->problem->variables.count; j++) {
        double value = clamp(fabs(values[j]) < noise ? 0 : values[j], lower[j], upper[j]);
        kkt->point[j] = kkt->unit[PRIMAL][j] * value;
        kkt->ray[j] = kkt->on_ray ? kkt->unit[PRIMAL][j] * lp_ray(primal)[j] : 0;
    }
}

void kkt_round_integers(Kkt *kkt) {
    for (int n = 0; n < kkt->integers.count; n++)
        kkt->point[kkt->integers.at[n]] = round(kkt->point[kkt->integers.at[n]]);
}

bool kkt_offer_as_it_is(Kkt *kkt, bool with_ray) {
    TaskHost *host = kkt->host;
    kkt_round_integers(kkt);
    return (with_ray && host->offer(host, kkt->point, kkt->ray)) ||
           host->offer(host, kkt->point, NULL);
}

static double largest_cost(const Kkt *kkt) {
    double largest = 0;
    for (int j = 0; j < kkt->columns[PRIMAL]; j++)
        largest = greater(largest, fabs(lp_data(kkt->lp[PRIMAL])->columns.at[j].cost));
    return largest * kkt->cost_unit;
}

// `blur` is how much of the LP's tolerance the point has used.
static bool needs_confirming(Kkt *kkt, double blur) {
    const Problem *problem = kkt->problem;
    if (kkt->exact || kkt->kind != CLASS_LINEAR || kkt->nonlinear_rows)
        return false;
    double value =
        problem->objective[LEADER].sense * problem_objective(problem, LEADER, kkt->point);
    if (!kkt->on_ray && value >= kkt->host->incumbent)
        return false;
    return (lp_is_strict(kkt->lp[PRIMAL]) && lp_is_strict(kkt->lp[DUAL])) ||
           blur * largest_cost(kkt) > HARMLESS_BLUR * greater(1, fabs(value));
}

static bool offer(Kkt *kkt, double blur) {
    bool taken;
    if (needs_confirming(kkt, blur) && kkt_offer_confirmed(kkt, &taken))
        return taken;
    return kkt_offer_as_it_is(kkt, kkt->on_ray);
}

bool kkt_offer_point(Kkt *kkt, const double *point) {
    memmove(kkt->point, point, (size_t)kkt->problem->variables.count * sizeof(double));
    bool on_ray = kkt->on_ray;
    kkt->on_ray = false;
    bool taken = offer(kkt, 0);
    kkt->on_ray = on_ray;
    return taken;
}

bool kkt_offer_solution(Kkt *kkt) {
    kkt_read_point(kkt);
    return offer(kkt, lp_blur(kkt->lp[PRIMAL]));
}

double kkt_rounding_of_value(const Kkt *kkt) {
    const Lp *primal = kkt->lp[PRIMAL];
    double magnitude = fabs(kkt->cost_offset) / kkt->cost_unit;
    for (int j = 0; j < kkt->columns[PRIMAL]; j++)
        magnitude += fabs(lp_data(primal)->columns.at[j].cost * lp_values(primal)[j]);
    return SUM_ROUNDING * magnitude;
}

double kkt_solve_root(Kkt *kkt) {
    if (has_point(kkt_solve_primal(kkt, INFINITY))) {
        kkt_measure_solution(kkt);
        if (kkt_solve_dual(kkt) == LP_INFEASIBLE)
            return INFINITY;
    }
    return kkt_leader_bound(kkt, lp_proven_bound(kkt->lp[PRIMAL]));
}
