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

static bool cuts_off(const Relaxation *relaxation, const LpRow *cut) {
    double value = terms_value(&cut->terms, lp_values(relaxation->lp));
    double drift = relaxation->on_ray ? terms_value(&cut->terms, lp_ray(relaxation->lp)) : 0;
    return greater(cut->lower - value, value - cut->upper) >
               LEAST_ENVELOPE_GAP + LP_ROW_ROUNDING * fabs(value) ||
           (isfinite(cut->lower) ? -drift : drift) > LP_OPTIMALITY;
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
        if (cuts_off(relaxation, &cut)) {
            relaxation_add_cuts(relaxation, &cut, 1);
            return true;
        }
    }
    return false;
}

// What the LP's objective gains by it: at the point, or for each step along the ray.
static double error_of(const Relaxation *relaxation, const ProductColumn *product) {
    const double *values = lp_values(relaxation->lp);
    const double *ray = relaxation->on_ray ? lp_ray(relaxation->lp) : NULL;
    double a = values[product->first], b = values[product->second];
    double exact = ray ? a * ray[product->second] + b * ray[product->first] : a * b;
    return lp_data(relaxation->lp)->columns.at[product->column].cost *
           (exchange_rate(relaxation, product) * exact - (ray ? ray : values)[product->column]);
}

// The share of the root's range that is left, where that is finite; 0 if it is too narrow to split.
// A factor that has no bound at all comes first, since it leaves its product without an envelope.
static double urgency_of(const Prices *prices, int j) {
    const Relaxation *relaxation = &prices->relaxation;
    Interval range = range_of(prices, j), box = prices->single.box[j];
    double width = range.upper - range.lower, unit = relaxation->unit[j];
    if (isinf(range.lower) && isinf(range.upper))
        return INFINITY;
    if (isinf(width))
        return !relaxation->on_ray && fabs(lp_values(relaxation->lp)[j]) < LP_FAR ? 1 : 0;
    if (relaxation->problem->variables.at[j].integer)
        return floor(range.upper * unit) > ceil(range.lower * unit) ? 1 : 0;
    double whole = isinf(box.upper - box.lower) ? 1 + greater(-range.lower, range.upper)
                                                : (box.upper - box.lower) / unit;
    return width > NARROWEST_FACTOR ? width / whole : 0;
}

// An endless range is split beyond the solution, which leaves that in a finite part.
static double split_point(Interval range, double value) {
    double slice = THINNEST_SLICE * (range.upper - range.lower);
    if (isfinite(slice))
        return clamp(value, range.lower + slice, range.upper - slice);
    return value + (isfinite(range.lower) - isfinite(range.upper)) * (1 + fabs(value));
}

// Along a ray an envelope is off by the bounded factor's distance from one end of its range,
// however small. Splitting never ends that where the rows fix the factor, but an LP finds the true
// end. That is the vertex's own value, since the margin of its proof would leave a slope.
static bool narrow_by_lp(const Prices *prices, Search *search, int j, double direction) {
    Relaxation *relaxation = search->relaxation;
    Interval range = range_of(prices, j);
    tree_push(&search->tree);
    relaxation_costs(relaxation)[j] = direction;
    bool solved = relaxation_solve_for_costs(relaxation) == LP_OPTIMAL;
    double least = solved ? lp_objective(relaxation->lp) : NAN;
    double end =
        least - lp_proven_bound(relaxation->lp) <= LEAST_ENVELOPE_GAP ? direction * least : NAN;
    tree_pop(&search->tree);
    relaxation->on_ray = true;
    if (!((direction > 0 ? end - range.lower : range.upper - end) > LP_LEAST_ENTRY))
        return false;
    tree_force(&search->tree,
               (Decision){direction > 0 ? DECIDE_AT_LEAST : DECIDE_AT_MOST, j,
                          clamp(end, range.lower, range.upper) * relaxation->unit[j]});
    return true;
}

// NODE_OPEN if both factors are too narrow.
static Outcome split_product(const Prices *prices, Search *search, const ProductColumn *product) {
    const Relaxation *relaxation = &prices->relaxation;
    int j = urgency_of(prices, product->first) >= urgency_of(prices, product->second)
                ? product->first
                : product->second;
    int bounded =
        isinf(range_of(prices, product->first).upper - range_of(prices, product->first).lower)
            ? product->second
            : product->first;
    if (relaxation->on_ray && search->rounds++ < SPARE_ROUNDS &&
        (narrow_by_lp(prices, search, bounded, 1) || narrow_by_lp(prices, search, bounded, -1)))
        return NODE_AGAIN;
    if (urgency_of(prices, j) == 0)
        return NODE_OPEN;
    Interval range = range_of(prices, j);
    double unit = relaxation->unit[j], at = unit * split_point(range, lp_values(relaxation->lp)[j]);
    bool whole = relaxation->problem->variables.at[j].integer;
    if (whole)
        at = clamp(floor(at), ceil(unit * range.lower), floor(unit * range.upper) - 1);
    return split_on(search, (Branch){{DECIDE_AT_MOST, j, at}, {DECIDE_AT_LEAST, j, at + whole}});
}

static bool is_closed(const Lp *lp, const Slack *slack) {
    return lp_lower(lp)[slack->variable] == lp_upper(lp)[slack->variable];
}

// A ray that meets all pairs may still owe its gain to a range that only other faces have.
static Outcome split_open_pair(const Prices *prices, Search *search) {
    const Relaxation *relaxation = &prices->relaxation;
    for (int p = 0; relaxation->on_ray && p < relaxation->inequalities.count; p++)
        if (!is_closed(relaxation->lp, &relaxation->inequalities.at[p]) &&
            !is_closed(relaxation->lp, &prices->multipliers[p]))
            return split_on(search, (Branch){{DECIDE_TIGHT, p, 0}, {DECIDE_SLACK, p, 0}});
    return NODE_OPEN;
}

static bool is_leaf(Search *search) {
    int pairs = search->candidates.count;
    relaxation_read_point(search->relaxation);
    add_integer_candidates(search, relaxation_tolerance(search->relaxation));
    bool leaf = !search->candidates.count;
    search->candidates.count = pairs;
    return leaf;
}

static bool is_negligible(const Search *search, double error) {
    const Relaxation *relaxation = search->relaxation;
    if (relaxation->on_ray)
        return error <= LP_LEAST_ENTRY;
    double value = relaxation_leader_bound(relaxation, lp_objective(relaxation->lp));
    return error * relaxation->cost_unit <=
           NEGLIGIBLE_SHARE_OF_GAP * (value - settings_cutoff(search->settings, value));
}

// A leaf's point is feasible whatever its products are, so it is offered before the split.
Outcome inspect_products(Prices *prices, Search *search) {
    Relaxation *relaxation = &prices->relaxation;
    const ProductColumn *products = prices->single.products.at, *worst = NULL;
    double total = 0, largest = 0;
    bool may_cut = search->rounds <= SPARE_ROUNDS + CORNERS * prices->single.products.count;
    for (int p = 0; p < prices->single.products.count && products[p].in_objective; p++) {
        double error = error_of(relaxation, &products[p]);
        if (error > 0 && may_cut && cut_product(prices, &products[p])) {
            search->rounds++;
            return NODE_AGAIN;
        }
        total += greater(error, 0);
        worst = error > largest ? &products[p] : worst;
        largest = greater(largest, error);
    }
    if (!worst || is_negligible(search, total))
        return NODE_OPEN;
    bool leaf = is_leaf(search);
    if (leaf)
        relaxation_offer_solution(relaxation);
    double cutoff = relaxation_cutoff(relaxation), room = cutoff - lp_objective(relaxation->lp);
    bool splits = relaxation->on_ray ? leaf && cutoff > -INFINITY
                                     : room > 0 && (leaf || total > URGENT_SHARE * room);
    if (!splits)
        return NODE_OPEN;
    return split_open_pair(prices, search) == NODE_SPLIT ? NODE_SPLIT
                                                         : split_product(prices, search, worst);
}
