// Three arguments, which hold together. Some optimal dual is a vertex, and in a network that is
// bounded. Lowering both multipliers of one variable costs nothing, so at most one is positive, and
// no larger than the dual polyhedron allows the reduced cost to be. And a packing row's multiplier
// can be lowered until one of its columns would rather grow. Where these fail, circulation.h has
// one more, which stands alone.
#include "follower/multipliers.h"

#include "base/numeric.h"
#include "follower/circulation.h"
#include "follower/network.h"
#include "lp/lp.h"

#include <math.h>

enum { MOST_WORK = 50000000 };      // LPs times their size
static const double LOOSE_FROM = 3; // times the largest cost

typedef struct {
    const ParametricLp *form;
    bool *has[2];      // by LP variable: a lower and an upper bound, at some x
    TermList *columns; // by column: its entries by row
    // The dual polyhedron. Column i is row i's multiplier, and row j is column j's cost less its
    // reduced cost, unless that is free.
    Counters counters;
    LpContext context;
    Lp *lp;
    double *unit, *costs;
    int64_t work;
} Prover;

static void survey(Prover *prover) {
    const ParametricLp *form = prover->form;
    for (int upper = 0; upper < 2; upper++) {
        prover->has[upper] = NEW(bool, parametric_variables(form));
        for (int k = 0; k < parametric_variables(form); k++)
            prover->has[upper][k] = isfinite(*parametric_bound(form, k, upper));
    }
    for (int s = 0; s < form->sides.count; s++)
        prover->has[form->sides.at[s].upper][form->sides.at[s].target] = true;
    prover->columns = NEW(TermList, form->data.columns.count);
    for (int i = 0; i < form->data.rows.count; i++)
        for (int t = 0; t < form->data.rows.at[i].terms.count; t++) {
            Term term = form->data.rows.at[i].terms.at[t];
            PUSH(prover->columns[term.variable], (Term){i, term.coefficient});
        }
}

static void build_polyhedron(Prover *prover, const Settings *settings) {
    const LpData *primal = &prover->form->data;
    LpData data = {0};
    for (int k = primal->columns.count; k < parametric_variables(prover->form); k++)
        PUSH(data.columns, (LpColumn){prover->has[1][k] ? -INFINITY : 0,
                                      prover->has[0][k] ? INFINITY : 0, 0, false});
    for (int j = 0; j < primal->columns.count; j++) {
        double cost = primal->columns.at[j].cost;
        if (!prover->has[0][j] || !prover->has[1][j])
            lp_data_add_row(&data, prover->columns[j].at, prover->columns[j].count,
                            prover->has[0][j] ? -INFINITY : cost,
                            prover->has[1][j] ? INFINITY : cost);
    }
    double unused;
    prover->unit = lp_data_scale(&data, NULL, &unused);
    lp_data_keep_units(&data, prover->unit, 1);
    data.strict = lp_data_spread(&data) > LP_BENIGN_SPREAD;
    prover->context = lp_context(settings, &prover->counters);
    prover->lp = lp_new(&data, &prover->context);
    prover->costs = NEW(double, lp_variables(prover->lp));
}

// A proof gives away its rounding, which would turn a whole bound into a long number.
static double tidy(double bound) {
    return fabs(bound - round(bound)) <= PROOF_ROUNDING * (1 + fabs(bound)) ? round(bound) : bound;
}

// The most that sign * terms'multipliers can be.
static double maximise(Prover *prover, const TermList *terms, double sign) {
    double largest = 0;
    for (int t = 0; t < terms->count; t++)
        largest =
            greater(largest, fabs(terms->at[t].coefficient * prover->unit[terms->at[t].variable]));
    double unit = largest > 0 ? ldexp(1, ilogb(largest)) : 1;
    for (int t = 0; t < terms->count; t++)
        prover->costs[terms->at[t].variable] =
            -sign * terms->at[t].coefficient * prover->unit[terms->at[t].variable] / unit;
    lp_set_costs(prover->lp, prover->costs);
    for (int t = 0; t < terms->count; t++)
        prover->costs[terms->at[t].variable] = 0;
    prover->work += lp_variables(prover->lp);
    return lp_solve(prover->lp, INFINITY) == LP_OPTIMAL ? -unit * lp_proven_bound(prover->lp)
                                                        : INFINITY;
}

static double bound_by_polyhedron(Prover *prover, const Side *side) {
    const LpData *data = &prover->form->data;
    int row = side->target - data->columns.count;
    double sign = side->upper ? 1 : -1;
    if (row >= 0)
        return maximise(prover, &(TermList){&(Term){row, 1}, 1, 1}, -sign);
    return maximise(prover, &prover->columns[side->target], sign) -
           sign * data->columns.at[side->target].cost;
}

// What a step of the column gains the follower, if every row but `except` can only resist it.
static double unhelped_gain(const Prover *prover, int column, double direction, int except) {
    const LpData *data = &prover->form->data;
    for (int t = 0; t < prover->columns[column].count; t++) {
        Term entry = prover->columns[column].at[t];
        bool rises = entry.coefficient * direction > 0;
        if (entry.variable != except && prover->has[!rises][data->columns.count + entry.variable])
            return INFINITY;
    }
    return -direction * data->columns.at[column].cost;
}

static bool has_moving_bound(const ParametricLp *form, int target, bool upper) {
    int first = 0;
    for (int last = form->sides.count; first < last;)
        if (form->sides.at[(first + last) / 2].target < target)
            first = (first + last) / 2 + 1;
        else
            last = (first + last) / 2;
    for (int s = first; s < form->sides.count && form->sides.at[s].target == target; s++)
        if (form->sides.at[s].upper == upper)
            return true;
    return false;
}

static double bound_by_packing(const Prover *prover, const Side *side) {
    const ParametricLp *form = prover->form;
    int row = side->target - form->data.columns.count;
    if (row < 0)
        return unhelped_gain(prover, side->target, side->upper ? 1 : -1, -1);
    double most = 0;
    const TermList *terms = &form->data.rows.at[row].terms;
    for (int t = 0; t < terms->count && isfinite(most); t++) {
        Term term = terms->at[t];
        bool rises = (term.coefficient > 0) == side->upper;
        if (!prover->has[!rises][term.variable] || has_moving_bound(form, term.variable, !rises))
            return INFINITY;
        most = greater(most, unhelped_gain(prover, term.variable, rises ? 1 : -1, row) /
                                 fabs(term.coefficient));
    }
    return most;
}

static double cost_of(const ParametricLp *form, int variable) {
    return variable < form->data.columns.count ? form->data.columns.at[variable].cost : 0;
}

// A polyhedron that is unbounded for one side seldom bounds the next, so it is not asked again.
MultiplierBounds multiplier_bounds(const ParametricLp *form, const Settings *settings) {
    Prover prover = {.form = form};
    survey(&prover);
    double *by_network = NEW(double, 2 * parametric_variables(form));
    Network network;
    MultiplierBounds bounds = {NEW(double, form->sides.count), 0,
                               network_find(&form->data, &network), false};
    bool long_cycles =
        bounds.network && network_bounds(&network, &form->data, by_network) > LOOSE_FROM;
    network_free(&network);
    bool asks = true;
    for (int s = 0; s < form->sides.count; s++) {
        const Side *side = &form->sides.at[s];
        double most = bound_by_packing(&prover, side);
        if (isinf(most) && asks) {
            if (!prover.lp)
                build_polyhedron(&prover, settings);
            most = tidy(bound_by_polyhedron(&prover, side));
            asks = isfinite(most) && prover.work < MOST_WORK;
            bounds.loose = !asks && long_cycles;
        }
        if (bounds.network)
            most = lesser(most, by_network[2 * side->target + side->upper] -
                                    (side->upper ? 1 : -1) * cost_of(form, side->target));
        bounds.most[s] = greater(most, 0);
        bounds.unproven += isinf(bounds.most[s]) != 0;
    }
    if (bounds.unproven && circulation_bounds(form, bounds.most))
        bounds = (MultiplierBounds){bounds.most, 0, true, false};
    for (int j = 0; j < form->data.columns.count; j++)
        free(prover.columns[j].at);
    lp_free(prover.lp);
    void *blocks[] = {prover.columns, prover.has[0], prover.has[1],
                      prover.unit,    prover.costs,  by_network};
    for (int b = 0; b < COUNT_OF(blocks); b++)
        free(blocks[b]);
    return bounds;
}
