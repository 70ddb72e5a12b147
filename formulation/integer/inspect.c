// What the followers say to a node's solution.
#include "base/numeric.h"
#include "enum/tree/node.h"
#include "formulation/integer/state.h"
#include "formulation/integer/tolerances.h"
#include "relaxation/points.h"

// Forced literals can push unbounded variables along for ever, like any bounds.
enum { MOST_ROUNDS = 200 };
enum { DEEPEST_CUT = 4, MOST_CUTS = 4 }; // decisions, and cuts at one node
// Solves that no proof needs stop after this many nodes.
enum { SHORT_SOLVE = 100, HEURISTIC_SOLVE = 2000 };
// Linking variables go first where they leave so few choices, and the follower has this many
// variables of its own for each.
static const double FEW_CHOICES = 0x1p24, OWN_PER_LINKING = 3;
// A clause is branched on unless its trees look this much larger than a variable's.
static const double CLAUSE_PREFERENCE = 2;

// The follower's nodes that something may spend: for each inspection, and for each success.
typedef struct {
    double share, prize;
} Budget;

static const Budget BOUNDING = {0.05, 20}, PROBING = {0.2, 5}, ROUNDING = {0.1, 100};

typedef struct {
    IntegerState *state;
    Search *search;
    bool whole;      // the solution's integer variables
    Weight lightest; // of the broken clauses; without open literals if there is none
    Weight response; // the same among those of responses
    Watch *offender; // a follower that is known not to be content
} Inspection;

static Outcome consider(Inspection *seen, Watch *watch, Clause *clause) {
    Enforcer *enforcer = &seen->state->enforcer;
    if (!clause || !clause_is_broken(enforcer, clause))
        return NODE_OPEN;
    Weight weight = clause_weigh(enforcer, clause);
    Outcome outcome = weight.open <= 1 && seen->state->rounds < MOST_ROUNDS
                          ? clause_settle(enforcer, seen->search, clause)
                          : NODE_OPEN;
    if (outcome != NODE_OPEN && clause->used < seen->state->clock)
        clause->used = seen->state->clock;
    seen->offender = seen->offender ? seen->offender : watch;
    if (weight.open <= 1)
        return outcome;
    if (clause->bounds_cost && weight.size < seen->response.size)
        seen->response = weight;
    if (weight.size < seen->lightest.size) {
        seen->lightest = weight;
        clause->used = clause->used < seen->state->clock ? seen->state->clock : clause->used;
        seen->offender = watch;
    }
    return outcome;
}

static Outcome consider_all(Inspection *seen, Watch *watch, Clauses *clauses) {
    Outcome outcome = NODE_OPEN;
    for (int c = 0; c < clauses->count && outcome == NODE_OPEN; c++)
        outcome = consider(seen, watch, &clauses->at[c]);
    return outcome;
}

// A follower's cost from which a bound on it would end the node.
static double decisive_cost(IntegerState *state, const Watch *watch) {
    const Relaxation *relaxation = &state->relaxation;
    int k = signed_variable(signed_of(relaxation, watch->model->cost));
    double value = lp_values(relaxation->lp)[k];
    if (relaxation->on_ray || relaxation->exact)
        return -INFINITY;
    double rate = lp_penalty(relaxation->lp, k, value - 1);
    double fall = isinf(rate) ? 0 : rate > 0 ? state->enforcer.room / rate : INFINITY;
    return (value - greater(fall, 0) - 2 * LEAST_VIOLATION) * relaxation->unit[k];
}

// The recession cone is the same for every x, so a follower that is once unbounded never responds.
static Outcome after_failure(Search *search, ResponseStatus status, bool node_is_one_choice) {
    if (status == RESPONSE_INTERRUPTED)
        return NODE_INTERRUPTED;
    bool none =
        status == RESPONSE_UNBOUNDED || (status == RESPONSE_INFEASIBLE && node_is_one_choice);
    return none && tree_raise_bound(&search->tree, INFINITY, "a follower without a response")
               ? NODE_CLOSED
               : NODE_OPEN;
}

static bool pays_more(const IntegerState *state, const Clause *clause) {
    const Literal *cost = &clause->literals.at[0];
    const Lp *lp = state->relaxation.lp;
    return state->enforcer.value[cost->of] < cost->met - LEAST_OVERPAYMENT &&
           -lp_upper(lp)[signed_variable(cost->of)] < cost->met;
}

// With x fixed as far as this follower sees, its optimum bounds its cost.
static Outcome bound_by_optimum(Inspection *seen, Watch *watch) {
    IntegerState *state = seen->state;
    Clause *clause;
    press_as_point(state, watch, state->relaxation.point);
    Response response = find_response(state, watch, state->relaxation.point,
                                      decisive_cost(state, watch), INT64_MAX, &clause);
    if (!clause || response.status == RESPONSE_INTERRUPTED)
        return after_failure(seen->search, response.status, true);
    if (!pays_more(state, clause) && response.status == RESPONSE_UNPROVEN)
        find_response(state, watch, state->relaxation.point, -INFINITY, INT64_MAX, &clause);
    if (!clause || !pays_more(state, clause))
        return NODE_OPEN;
    literal_impose(seen->search, clause->literals.at[0]);
    return NODE_AGAIN;
}

static bool is_due(const IntegerState *state, const Record *record, Budget budget) {
    return (double)record->work <=
           budget.share * (double)state->clock + budget.prize * (double)record->wins;
}

// A response to the node's worst x is feasible for all of them.
static Outcome bound_by_worst_case(Inspection *seen, Watch *watch) {
    IntegerState *state = seen->state;
    if (!is_due(state, &watch->bounding, BOUNDING) || !press_as_hard_as_possible(state, watch))
        return NODE_OPEN;
    Clause *clause;
    int64_t before = state->work;
    Response response = find_response(state, watch, state->relaxation.point,
                                      decisive_cost(state, watch), SHORT_SOLVE, &clause);
    watch->bounding.work += state->work - before;
    Outcome outcome = after_failure(seen->search, response.status, false);
    outcome = outcome == NODE_OPEN ? consider(seen, watch, clause) : outcome;
    watch->bounding.wins += outcome != NODE_OPEN;
    return outcome;
}

// At a fractional x the pressures are rounded down, which the clause's literals still exceed.
static Outcome try_response(Inspection *seen, Watch *watch, bool needed) {
    IntegerState *state = seen->state;
    const double *point = state->relaxation.point;
    if (!needed && !is_due(state, &watch->probing, PROBING))
        return NODE_OPEN;
    Clause *clause;
    int64_t before = state->work;
    press_as_point(state, watch, point);
    Response response =
        find_response(state, watch, point, -INFINITY, needed ? INT64_MAX : SHORT_SOLVE, &clause);
    watch->probing.work += needed ? 0 : state->work - before;
    Outcome outcome = after_failure(seen->search, response.status, false);
    if (outcome != NODE_OPEN || !clause)
        return outcome;
    const Literal *cost = &clause->literals.at[0];
    if (seen->whole &&
        -lp_values(state->relaxation.lp)[signed_variable(cost->of)] < cost->met - LEAST_OVERPAYMENT)
        seen->offender = seen->offender ? seen->offender : watch;
    outcome = consider(seen, watch, clause);
    if (outcome == NODE_OPEN && seen->whole)
        outcome = consider(seen, watch, learn_direction(state, watch, point, response.values));
    watch->probing.wins += outcome != NODE_OPEN && !needed;
    return outcome;
}

static Outcome inspect_follower(Inspection *seen, Watch *watch) {
    IntegerState *state = seen->state;
    forget_old_clauses(watch);
    Outcome outcome = consider_all(seen, watch, &watch->directions);
    if (outcome == NODE_OPEN)
        outcome = consider_all(seen, watch, &watch->responses);
    if (outcome != NODE_OPEN)
        return outcome;
    if (linking_choices(state, watch) == 1)
        return bound_by_optimum(seen, watch);
    outcome = bound_by_worst_case(seen, watch);
    return outcome == NODE_OPEN ? try_response(seen, watch, seen->whole && !seen->offender)
                                : outcome;
}

static double lightest_split(Inspection *seen) {
    double least = INFINITY;
    for (int c = 0; c < seen->search->candidates.count; c++) {
        Branch branch = seen->search->candidates.at[c].branch;
        least = lesser(least, split_size(&seen->state->enforcer, branch.first.index,
                                         branch.first.value, branch.second.value));
    }
    return least;
}

// Deep in the tree, branching on a clause does more than cutting with it, and keeps the LP sparse.
static bool cuts(Inspection *seen) {
    IntegerState *state = seen->state;
    bool cut = seen->lightest.open && seen->search->tree.path.count < DEEPEST_CUT &&
               state->cuts < MOST_CUTS &&
               clause_cut(&state->enforcer, seen->search, &seen->lightest.clause);
    state->cuts += cut;
    return cut;
}

static bool links_first(const Inspection *seen, double choices) {
    return choices > 1 && choices <= FEW_CHOICES &&
           OWN_PER_LINKING * seen->offender->model->linking.count <=
               seen->offender->model->variables.count;
}

static bool splits_on_clause(Inspection *seen) {
    return seen->lightest.open &&
           (seen->whole || (!seen->state->relaxation.on_ray &&
                            seen->lightest.size < CLAUSE_PREFERENCE * lightest_split(seen)));
}

// For a node that no clause has settled. NODE_OPEN leaves it to the integer variables.
static Outcome enforce(Inspection *seen) {
    IntegerState *state = seen->state;
    Search *search = seen->search;
    if (cuts(seen))
        return NODE_AGAIN;
    double choices = seen->offender ? linking_choices(state, seen->offender) : 1;
    if (seen->offender && links_first(seen, choices))
        return split_on(search, linking_branch(state, seen->offender, &seen->response.clause));
    if (splits_on_clause(seen))
        return split_on(search,
                        literal_branch(&state->relaxation,
                                       seen->lightest.clause.literals.at[seen->lightest.best]));
    if (seen->whole && choices > 1)
        return split_on(search, linking_branch(state, seen->offender, NULL));
    return seen->whole && state->relaxation.on_ray ? settle_ray(state, search) : NODE_OPEN;
}

// True if it found a better point.
static bool try_rounded_point(IntegerState *state) {
    const Relaxation *relaxation = &state->relaxation;
    if (relaxation->on_ray || state->rounds >= MOST_ROUNDS ||
        !is_due(state, &state->rounding, ROUNDING))
        return false;
    for (int j = 0; j < relaxation->problem->variables.count; j++) {
        bool integer = relaxation->problem->variables.at[j].integer;
        state->trial[j] = integer ? round(relaxation->point[j]) : relaxation->point[j];
    }
    int64_t before = state->work;
    double incumbent = relaxation->host->incumbent;
    offer_with_responses(state, state->trial, HEURISTIC_SOLVE);
    state->rounding.work += 1 + state->work - before;
    state->rounding.wins += relaxation->host->incumbent < incumbent;
    return relaxation->host->incumbent < incumbent;
}

static void count_inspection(IntegerState *state, const Search *search) {
    bool again = state->node == search->nodes;
    state->rounds = again ? state->rounds + 1 : 0;
    state->cuts = again ? state->cuts : 0;
    state->node = search->nodes;
    state->clock++;
}

Outcome inspect_followers(void *self, Search *search) {
    IntegerState *state = self;
    count_inspection(state, search);
    if (ray_is_too_deep(search))
        return abandon_ray(search);
    relaxation_read_point(&state->relaxation);
    if (try_rounded_point(state))
        return NODE_AGAIN;
    add_integer_candidates(search, relaxation_tolerance(search->relaxation));
    Inspection seen = {state, search, .whole = !search->candidates.count, .lightest.size = INFINITY,
                       .response.size = INFINITY};
    if (seen.whole)
        relaxation_round_integers(&state->relaxation);
    enforcer_look(&state->enforcer);
    Outcome outcome = NODE_OPEN;
    for (int w = 0; w < state->watches.count && outcome == NODE_OPEN; w++)
        outcome = inspect_follower(&seen, &state->watches.at[w]);
    outcome = outcome == NODE_OPEN ? enforce(&seen) : outcome;
    search->candidates.count = 0;
    return outcome;
}
