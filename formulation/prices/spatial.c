// The objective's products that no identity removed: envelopes for the node's own bounds, and
// branching on a factor's range.
#include "base/numeric.h"
#include "enum/tree/node.h"
#include "formulation/prices/formulation.h"
#include "formulation/prices/tolerances.h"
#include "relaxation/points.h"

enum { SPARE_ROUNDS = 100 }; // at one node, beyond one for each row of each envelope
// Of the distance to the cutoff: an error beyond it is branched on before the pairs.
static const double URGENT_SHARE = 0.8;
// Of a range: the least that a branch cuts off.
static const double THINNEST_SLICE = 0.1;

// In scaled units.
static Interval range_of(const Prices *prices, int j) {
    const Relaxation *relaxation = &prices->relaxation;
    Interval box = prices->single.box[j];
    return (Interval){greater(lp_lower(relaxation->lp)[j], box.lower / relaxation->unit[j]),
                      lesser(lp_upper(relaxation->lp)[j], box.upper / relaxation->unit[j])};
}

// How many scaled units of the column make the product of its scaled factors.
static double exchange_rate(const Relaxation *relaxation, const ProductColumn *product) {
    return relaxation->unit[product->first] * relaxation->unit[product->second] /
           relaxation->unit[product->column];
}

static bool cut_product(Prices *prices, const ProductColumn *product) {
    Relaxation *relaxation = &prices->relaxation;
    double rate = exchange_rate(relaxation, product);
    for (int corner = 0; corner < CORNERS; corner++) {
        Term terms[3];
        Interval bounds;
        if (!envelope_row(product, range_of(prices, product->first),
                          range_of(prices, product->second), corner, terms, &bounds))
            continue;
        double margin = SUM_ROUNDING * fabs(isfinite(bounds.lower) ? bounds.lower : bounds.upper);
        LpRow cut = {rate * (bounds.lower - margin), rate * (bounds.upper + margin), {terms, 0, 3}};
        for (int t = 0; t < 3; t++)
            if (terms[t].coefficient != 0)
                terms[cut.terms.count++] =
                    (Term){terms[t].variable, terms[t].coefficient * (t < 2 ? rate : 1)};
        double value = terms_value(&cut.terms, lp_values(relaxation->lp));
        if (greater(cut.lower - value, value - cut.upper) >
            LEAST_ENVELOPE_GAP + LP_ROW_ROUNDING * fabs(value)) {
            relaxation_add_cuts(relaxation, &cut, 1);
            return true;
        }
    }
    return false;
}

// What the LP's objective gains by it.
static double error_of(const Relaxation *relaxation, const ProductColumn *product) {
    const double *values = lp_values(relaxation->lp);
    double exact =
        exchange_rate(relaxation, product) * values[product->first] * values[product->second];
    return lp_data(relaxation->lp)->columns.at[product->column].cost *
           (exact - values[product->column]);
}

// Of the range that it had at the root; 0 if it is too narrow to split.
static double share_left(const Prices *prices, int j) {
    Interval range = range_of(prices, j), box = prices->single.box[j];
    double width = range.upper - range.lower, unit = prices->relaxation.unit[j];
    if (prices->single.problem->variables.at[j].integer)
        return floor(range.upper * unit) > ceil(range.lower * unit) ? 1 : 0;
    return width > NARROWEST_FACTOR ? width * unit / (box.upper - box.lower) : 0;
}

static Outcome split_product(const Prices *prices, Search *search, const ProductColumn *product) {
    const Relaxation *relaxation = &prices->relaxation;
    int j = share_left(prices, product->first) >= share_left(prices, product->second)
                ? product->first
                : product->second;
    if (share_left(prices, j) == 0)
        return NODE_OPEN;
    Interval range = range_of(prices, j);
    double slice = THINNEST_SLICE * (range.upper - range.lower), unit = relaxation->unit[j];
    double at =
        unit * clamp(lp_values(relaxation->lp)[j], range.lower + slice, range.upper - slice);
    bool whole = relaxation->problem->variables.at[j].integer;
    if (whole)
        at = clamp(floor(at), ceil(unit * range.lower), floor(unit * range.upper) - 1);
    return split_on(search, (Branch){{DECIDE_AT_MOST, j, at}, {DECIDE_AT_LEAST, j, at + whole}});
}

// A leaf's point is feasible whatever its products are, so it is offered before the split.
Outcome inspect_products(Prices *prices, Search *search) {
    Relaxation *relaxation = &prices->relaxation;
    const ProductColumn *products = prices->single.products.at, *worst = NULL;
    double total = 0, largest = 0;
    bool may_cut = search->rounds <= SPARE_ROUNDS + CORNERS * prices->single.products.count;
    for (int p = 0; p < prices->single.products.count && products[p].in_objective; p++) {
        double error = relaxation->on_ray ? 0 : error_of(relaxation, &products[p]);
        if (error > 0 && may_cut && cut_product(prices, &products[p])) {
            search->rounds++;
            return NODE_AGAIN;
        }
        total += greater(error, 0);
        worst = error > largest ? &products[p] : worst;
        largest = greater(largest, error);
    }
    if (!worst)
        return NODE_OPEN;
    double objective = lp_objective(relaxation->lp);
    double value = relaxation_leader_bound(relaxation, objective);
    if (total * relaxation->cost_unit <=
        NEGLIGIBLE_SHARE_OF_GAP * (value - settings_cutoff(search->settings, value)))
        return NODE_OPEN;
    int pairs = search->candidates.count;
    relaxation_read_point(relaxation);
    add_integer_candidates(search, relaxation_tolerance(relaxation));
    bool leaf = !search->candidates.count;
    search->candidates.count = pairs;
    if (leaf)
        relaxation_offer_solution(relaxation);
    double room = relaxation_cutoff(relaxation) - objective;
    return room > 0 && (leaf || total > URGENT_SHARE * room) ? split_product(prices, search, worst)
                                                             : NODE_OPEN;
}
