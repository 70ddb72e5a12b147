#include "formulation/integer/interdiction/formulation.h"

#include "base/numeric.h"
#include "enum/tree/node.h"
#include "formulation/integer/cut_rows.h"
#include "formulation/integer/interdiction/leader.h"
#include "formulation/integer/interdiction/packing.h"
#include "formulation/integer/offer.h"
#include "formulation/integer/responder.h"
#include "formulation/integer/tolerances.h"
#include "relaxation/points.h"

#include <string.h>

enum { CUT_ROWS = 20, ROOT_ROUNDS = 50, NODE_ROUNDS = 8 };
// Of the distance to the cutoff: what a cut must gain at a fractional solution.
static const double LEAST_SHARE = 0.05;

typedef struct {
    Relaxation relaxation;
    Game game;
    Problem *leader;
    int *place, profit; // in that problem
    Packing packing;
    Responder *responder;
    CutRows rows;
    LpRow cut;
    double *pressures, *coefficients, *full;
    int64_t node;
    int rounds;
} Interdiction;

static void release(void *self) {
    Interdiction *own = self;
    integer_responder_free(own->responder);
    packing_free(&own->packing);
    relaxation_free(&own->relaxation);
    problem_free(own->leader);
    game_free(&own->game);
    free(own->place);
    free(own->cut.terms.at);
    free(own->pressures);
    free(own->coefficients);
    free(own->full);
    free(own);
}

static void read_blocks(Interdiction *own, const double *point) {
    const FollowerModel *model = own->game.model;
    memset(own->packing.blocked, 0, (size_t)model->variables.count * sizeof(double));
    for (int s = 0; s < model->linked; s++) {
        const Side *link = &model->sides.at[s];
        double pressure = link->pressure.sign * point[own->place[link->pressure.index]];
        own->pressures[s] = round(pressure) + 0.0;
        own->packing.blocked[link->own.at[0].variable] += pressure - open_pressure(link);
    }
}

// In scaled units, where the profit has the coefficient 1.
static void write_cut(Interdiction *own) {
    const FollowerModel *model = own->game.model;
    const double *unit = own->relaxation.unit;
    own->cut.lower = own->packing.base;
    own->cut.terms.count = 0;
    for (int s = 0; s < model->linked; s++) {
        const Side *link = &model->sides.at[s];
        double loss = own->packing.loss[link->own.at[0].variable];
        own->coefficients[own->place[link->pressure.index]] += loss * link->pressure.sign;
        own->cut.lower += loss * open_pressure(link);
    }
    for (int j = 0; j < own->profit; j++) {
        if (own->coefficients[j] != 0)
            PUSH(own->cut.terms, (Term){j, own->coefficients[j] * unit[j] / unit[own->profit]});
        own->coefficients[j] = 0;
    }
    PUSH(own->cut.terms, (Term){own->profit, 1});
    own->cut.lower /= unit[own->profit];
}

// `least` is the violation that is worth a cut, in scaled units.
static bool cut_with(Interdiction *own, const double *start, double least) {
    Relaxation *relaxation = &own->relaxation;
    packing_fill(&own->packing, start);
    double violation = packing_cut(&own->packing) - relaxation->point[own->profit];
    if (violation <= least * relaxation->unit[own->profit])
        return false;
    write_cut(own);
    if (own->cut.lower - terms_value(&own->cut.terms, lp_values(relaxation->lp)) <= least)
        return false;
    int row = free_cut_row(relaxation, own->rows);
    if (row >= 0)
        relaxation_replace_row(relaxation, row, &own->cut);
    else
        relaxation_add_cuts(relaxation, &own->cut, 1);
    return true;
}

// For a point with whole blocks. It stops once the follower's profit leaves the leader no gain.
static Response respond_to(Interdiction *own, const double *point) {
    const Problem *leader = own->leader;
    double value = leader->objective.sense * problem_objective(leader, LEADER, point);
    double decisive = point[own->profit] + (own->relaxation.host->cutoff - value) / own->game.price;
    read_blocks(own, point);
    packing_fill(&own->packing, NULL);
    for (int v = 0; v < own->game.model->variables.count; v++)
        own->packing.values[v] *= own->packing.blocked[v] < 0.5;
    return integer_respond(own->responder, own->pressures, own->packing.values,
                           -greater(decisive, point[own->profit]) -
                               2 * LEAST_VIOLATION * own->relaxation.unit[own->profit],
                           INT64_MAX);
}

static double *expand(const Interdiction *own, const double *vector, double *full, bool is_ray) {
    const Problem *high = own->game.high.problem;
    for (int j = 0; j < high->variables.count; j++)
        full[j] = own->place[j] >= 0 ? vector[own->place[j]]
                  : is_ray           ? 0
                                     : high->variables.at[j].lower;
    return full;
}

static bool offer(void *self, const double *point, const double *ray) {
    Interdiction *own = self;
    const Problem *high = own->game.high.problem;
    TaskHost *host = own->relaxation.host;
    Response response = respond_to(own, point);
    if (ray && response.status == RESPONSE_UNPROVEN)
        response = integer_respond(own->responder, own->pressures, NULL, -INFINITY, INT64_MAX);
    if (!response.values || response.status == RESPONSE_INTERRUPTED)
        return false;
    expand(own, point, own->full, false);
    for (int v = 0; v < own->game.model->variables.count; v++)
        own->full[own->game.model->variables.at[v].index] = response.values[v];
    if (!ray && response.status == RESPONSE_UNPROVEN &&
        high->objective.sense * problem_objective(high, LEADER, own->full) >= host->cutoff)
        return false;
    double *direction = ray ? expand(own, ray, NEW(double, high->variables.count), true) : NULL;
    bool taken = offer_watched(host, own->full, direction);
    free(direction);
    return taken;
}

static double *lift(void *self, const double *point) {
    const Interdiction *own = self;
    double *lifted = NEW(double, own->profit + 1);
    for (int j = 0; j < own->game.high.problem->variables.count; j++)
        if (own->place[j] >= 0)
            lifted[own->place[j]] = point[j];
    lifted[own->profit] = -quantity_at(own->game.high.problem, own->game.model->cost, point);
    return lifted;
}

static Outcome inspect_whole(Interdiction *own, Search *search) {
    Relaxation *relaxation = &own->relaxation;
    relaxation_round_integers(relaxation);
    Response response = respond_to(own, relaxation->point);
    if (response.status == RESPONSE_INTERRUPTED)
        return NODE_INTERRUPTED;
    if (response.status == RESPONSE_UNBOUNDED &&
        tree_raise_bound(&search->tree, INFINITY, "a follower without a response"))
        return NODE_CLOSED;
    if (!response.values || !cut_with(own, response.values, LEAST_SHORTFALL))
        return NODE_OPEN;
    if (response.status == RESPONSE_OPTIMAL)
        offer(own, relaxation->point, NULL);
    return NODE_AGAIN;
}

// The profit is a continuous column, but whole at the best point of every node. The tree works
// out a step of its own while it prepares the root, so this comes after that.
static void declare_objective_step(Interdiction *own) {
    bool whole = own->game.model->cost.whole;
    for (int j = 0; j < own->profit; j++)
        whole = whole && own->leader->variables.at[j].cost[LEADER] == 0;
    if (whole)
        own->relaxation.objective_step = own->game.price;
}

// A fractional solution gets a few cuts, while each closes a good share of what is left.
static Outcome inspect(void *self, Search *search) {
    Interdiction *own = self;
    Relaxation *relaxation = &own->relaxation;
    if (!own->node)
        declare_objective_step(own);
    own->rounds = own->node == search->nodes ? own->rounds + 1 : 0;
    own->node = search->nodes;
    relaxation_read_point(relaxation);
    add_integer_candidates(search, relaxation_tolerance(relaxation));
    bool whole = !search->candidates.count;
    search->candidates.count = 0;
    if (whole)
        return inspect_whole(own, search);
    if (own->rounds >= NODE_ROUNDS || relaxation->on_ray || relaxation->exact)
        return NODE_OPEN;
    double room = (relaxation_cutoff(relaxation) - lp_objective(relaxation->lp)) /
                  lp_data(relaxation->lp)->columns.at[own->profit].cost;
    read_blocks(own, relaxation->point);
    return cut_with(own, NULL, greater(LEAST_VIOLATION, isfinite(room) ? LEAST_SHARE * room : 0))
               ? NODE_AGAIN
               : NODE_OPEN;
}

static void prepare(void *self, Search *search) {
    Interdiction *own = self;
    Relaxation *relaxation = &own->relaxation;
    (void)search;
    for (int round = 0; relaxation_solve(relaxation, INFINITY) == LP_OPTIMAL && round < ROOT_ROUNDS;
         round++) {
        relaxation_read_point(relaxation);
        read_blocks(own, relaxation->point);
        if (!cut_with(own, NULL, LEAST_VIOLATION))
            break;
    }
}

Formulation interdiction_game_formulation(const Problem *problem, const Settings *settings,
                                          TaskHost *host) {
    static const FormulationOperations operations = {
        .release = release, .prepare = prepare, .inspect = inspect};
    Interdiction *own = NEW(Interdiction, 1);
    if (game_recognise(&own->game, problem))
        fatal("the problem is not one of down-closed interdiction");
    own->place = NEW(int, problem->variables.count);
    // Dominance keeps some optimum, which need not be the one that is known.
    own->leader =
        leader_problem(&own->game, !settings->no_presolve && !host->known_optimum, own->place);
    own->profit = own->leader->variables.count - 1;
    own->packing = packing_new(&own->game);
    own->responder = integer_responder_new(own->game.model, own->game.high.problem, settings, host);
    own->cut.upper = INFINITY;
    own->pressures = NEW(double, own->game.model->linked);
    own->coefficients = NEW(double, own->profit);
    own->full = NEW(double, problem->variables.count);
    relaxation_init(&own->relaxation, own->leader, settings, host,
                    (RelaxationShape){.spare_rows = CUT_ROWS}, NULL);
    own->rows = last_rows(&own->relaxation, CUT_ROWS);
    own->relaxation.hooks = (PointHooks){.self = own, .offer = offer, .lift = lift};
    return (Formulation){"down-closed", &own->relaxation, own, &operations};
}
