#include "formulation/prices/formulation.h"

#include "base/numeric.h"
#include "enum/tree/branching.h"
#include "relaxation/curves.h"

static void release(void *self) {
    Prices *prices = self;
    for (int f = 0; f < prices->single.source->followers.count; f++)
        responder_free(&prices->responders[f]);
    relaxation_free(&prices->relaxation);
    single_free(&prices->single);
    free(prices->responders);
    free(prices->multipliers);
    free(prices);
}

static void apply(void *self, Decision decision) {
    const Prices *prices = self;
    if (decision.kind != DECIDE_SLACK)
        return;
    const Slack *multiplier = &prices->multipliers[decision.index];
    lp_tighten(prices->relaxation.lp, multiplier->variable, multiplier->bound, multiplier->bound);
}

static void prepare(void *self, Search *search) {
    (void)search;
    Relaxation *relaxation = &((Prices *)self)->relaxation;
    curves_bound(relaxation);
    relaxation_solve(relaxation, INFINITY);
}

static Move slack_move(void *self, int pair) {
    const Prices *prices = self;
    const Slack *multiplier = &prices->multipliers[pair];
    return (Move){prices->relaxation.lp, multiplier->variable, multiplier->bound,
                  relaxation_cutoff(&prices->relaxation)};
}

// What grows along the ray counts as positive.
static double size_of(const Relaxation *relaxation, const Slack *slack) {
    const Lp *lp = relaxation->lp;
    if (lp_lower(lp)[slack->variable] == slack->bound &&
        lp_upper(lp)[slack->variable] == slack->bound)
        return 0;
    double growth = relaxation->on_ray ? slack->side * lp_ray(lp)[slack->variable] : 0;
    return slack_at(slack, lp_values(lp)) + (growth > 0 ? 1 + growth : 0);
}

// A pair's violation is its share of the duality gap, in the model's units.
static Outcome inspect(void *self, Search *search) {
    Prices *prices = self;
    const Relaxation *relaxation = &prices->relaxation;
    for (int p = 0; p < relaxation->inequalities.count; p++) {
        const Slack *own = &relaxation->inequalities.at[p], *other = &prices->multipliers[p];
        double slack = size_of(relaxation, own);
        if (slack <= relaxation_tolerance(relaxation))
            continue;
        double multiplier = size_of(relaxation, other);
        if (multiplier > relaxation_tolerance(relaxation))
            PUSH(search->candidates,
                 (Candidate){.branch = {{DECIDE_TIGHT, p, 0}, {DECIDE_SLACK, p, 0}},
                             .violation = slack * relaxation->unit[own->variable] * multiplier *
                                          relaxation->unit[other->variable]});
    }
    return inspect_products(prices, search);
}

double *prices_expand(const Prices *prices, const double *by_column) {
    const Single *single = &prices->single;
    double *vector = NEW(double, single->source->variables.count);
    for (int j = 0; j < single->source->variables.count; j++)
        vector[j] = single->column_of[j] == NO_COLUMN ? 0 : by_column[single->column_of[j]];
    return vector;
}

static bool offer(void *self, const double *point, const double *ray) {
    Prices *prices = self;
    const Single *single = &prices->single;
    TaskHost *host = prices->relaxation.host;
    double *whole = prices_expand(prices, point), *way = ray ? prices_expand(prices, ray) : NULL;
    bool complete = true;
    for (int f = 0; complete && f < single->source->followers.count; f++)
        complete = respond(single, &single->players[f], &prices->responders[f],
                           &prices->relaxation.context, whole);
    bool taken = complete && host->offer(host, whole, way);
    free(whole);
    free(way);
    return taken;
}

static Slack slack_of(const Relaxation *relaxation, Side side) {
    const Problem *problem = relaxation->problem;
    int variable = side.index + (side.of_row ? relaxation->columns : 0);
    Interval bounds = side.of_row ? (Interval){problem->rows.at[side.index].lower,
                                               problem->rows.at[side.index].upper}
                                  : (Interval){problem->variables.at[side.index].lower,
                                               problem->variables.at[side.index].upper};
    return (Slack){variable,
                   (side.upper ? bounds.upper : bounds.lower) / relaxation->unit[variable],
                   side.upper ? -1 : 1};
}

Formulation prices_formulation(const Problem *problem, const Settings *settings, TaskHost *host) {
    static const FormulationOperations operations = {.release = release,
                                                     .apply = apply,
                                                     .prepare = prepare,
                                                     .inspect = inspect,
                                                     .slack_move = slack_move,
                                                     .find_points = try_responses,
                                                     .enter_face = enter_own_face};
    static const FormulationOperations without_pairs = {
        .release = release, .prepare = prepare, .find_points = try_responses};
    Prices *prices = NEW(Prices, 1);
    Relaxation *relaxation = &prices->relaxation;
    const Single *single = &prices->single;
    prices->single = single_new(problem);
    relaxation_init(relaxation, single->problem, settings, host, (RelaxationShape){0}, NULL);
    relaxation->hooks = (PointHooks){.self = prices, .offer = offer};
    prices->responders = NEW(Responder, problem->followers.count);
    prices->multipliers = NEW(Slack, single->pairs.count);
    for (int p = 0; p < single->pairs.count; p++) {
        PUSH(relaxation->inequalities, slack_of(relaxation, single->pairs.at[p].slack));
        prices->multipliers[p] = slack_of(relaxation, single->pairs.at[p].multiplier);
    }
    bool is_milp = !single->pairs.count && !single->products.count;
    return (Formulation){"kkt", relaxation, prices, is_milp ? &without_pairs : &operations};
}
