#include "formulation/response/formulation.h"

#include "base/numeric.h"
#include "enum/tree/node.h"
#include "follower/implied.h"
#include "formulation/kkt/formulation.h"
#include "formulation/kkt/solve.h"
#include "formulation/response/covering.h"
#include "formulation/response/value_rows.h"
#include "model/origin.h"
#include "relaxation/points.h"

// Local search gets this many tries for each linking variable at first, and then one in a few
// nodes.
enum { FIRST_TRIES = 4, NODES_PER_TRY = 4 };

typedef struct {
    Structure structure;
    Problem *bounded; // with the value rows
    Formulation kkt;
    Oracle oracle;
    ValueRows values;
    Covering *covering;   // or NULL
    bool pairs_inspected; // for the present solution
    double *x;
    int64_t tries;
} Responses;

static void release(void *self) {
    Responses *own = self;
    own->kkt.operations->release(own->kkt.self);
    covering_free(own->covering);
    value_rows_free(&own->values);
    oracle_free(&own->oracle);
    problem_free(own->bounded);
    structure_free(&own->structure);
    free(own->x);
    free(own);
}

static void push(void *self) {
    Responses *own = self;
    own->kkt.operations->push(own->kkt.self);
    if (own->covering)
        covering_push(own->covering);
}

static void pop(void *self) {
    Responses *own = self;
    own->kkt.operations->pop(own->kkt.self);
    if (own->covering)
        covering_pop(own->covering);
}

static int room(const void *self) {
    const Responses *own = self;
    return own->kkt.operations->room(own->kkt.self);
}

static void apply(void *self, Decision decision) {
    Responses *own = self;
    own->kkt.operations->apply(own->kkt.self, decision);
}

static Move slack_move(void *self, int inequality) {
    Responses *own = self;
    return own->kkt.operations->slack_move(own->kkt.self, inequality);
}

static void enter_face(void *self) {
    Responses *own = self;
    own->kkt.operations->enter_face(own->kkt.self);
}

static void drop_implied_multipliers(Responses *own) {
    const Kkt *kkt = own->kkt.self;
    bool *implied = implied_bounds(&own->structure);
    for (int p = 0; p < kkt->pairs.count; p++) {
        const Slack *slack = &kkt->pairs.at[p].slack[PRIMAL];
        if (slack->variable < kkt->problem->variables.count &&
            implied[2 * slack->variable + (slack->side < 0)])
            kkt_close(kkt, p, DUAL);
    }
    free(implied);
}

static void prepare(void *self, Search *search) {
    Responses *own = self;
    drop_implied_multipliers(own);
    if (own->covering) {
        covering_prepare(own->covering);
        return;
    }
    if (own->structure.continuous_linking || search->relaxation->curves.count)
        own->kkt.operations->prepare(own->kkt.self, search);
    value_rows_tighten(&own->values, search, true);
    relaxation_solve(search->relaxation, INFINITY);
}

static Outcome examine(void *self, Search *search) {
    Outcome outcome = covering_examine(((Responses *)self)->covering, search);
    return outcome == NODE_OPEN ? examine_node(search) : outcome;
}

// Into x. False if that changed any integer variable by more than rounding.
static bool round_solution(Responses *own, Search *search) {
    Relaxation *relaxation = search->relaxation;
    bool whole = solution_is_whole(search);
    for (int j = 0; j < relaxation->problem->variables.count; j++)
        own->x[j] = relaxation->problem->variables.at[j].integer ? round(relaxation->point[j])
                                                                 : relaxation->point[j];
    return whole;
}

// Within the rows' tolerance many pairs look violated, so the true point at this x is sought first.
static bool response_closes(Responses *own, Search *search) {
    Relaxation *relaxation = search->relaxation;
    oracle_value(&own->oracle, own->x, relaxation->host->incumbent);
    double bound = lp_proven_bound(relaxation->lp);
    if (bound < relaxation_cutoff(relaxation))
        return false;
    tree_prune(&search->tree, bound);
    return true;
}

static Outcome inspect_pairs_of(Responses *own, Search *search, bool whole) {
    Outcome outcome = own->kkt.operations->inspect(own->kkt.self, search);
    own->pairs_inspected = outcome == NODE_OPEN;
    double violation = 0;
    for (int c = 0; c < search->candidates.count; c++)
        violation += search->candidates.at[c].violation;
    bool nearly =
        outcome == NODE_OPEN && whole && violation > 0 && violation < NEARLY_COMPLEMENTARY;
    return nearly && response_closes(own, search) ? NODE_CLOSED : outcome;
}

static Outcome inspect(void *self, Search *search) {
    Responses *own = self;
    own->pairs_inspected = false;
    if (search->relaxation->exact || own->covering)
        return inspect_pairs_of(own, search, false);
    if (value_rows_tighten(&own->values, search, false))
        return NODE_AGAIN;
    bool whole = round_solution(own, search), countable = !own->structure.continuous_linking;
    if (!whole && countable)
        return NODE_OPEN;
    Outcome outcome = whole ? value_rows_enforce(&own->values, search, own->x) : NODE_OPEN;
    if (outcome == NODE_SPLIT)
        oracle_value(&own->oracle, own->x, search->tree.host->incumbent);
    if (outcome != NODE_OPEN)
        return outcome;
    return countable && response_closes(own, search) ? NODE_CLOSED
                                                     : inspect_pairs_of(own, search, whole);
}

static void find_points(void *self, Search *search) {
    Responses *own = self;
    if (own->pairs_inspected)
        own->kkt.operations->find_points(own->kkt.self, search);
    if (own->covering || own->structure.continuous_linking == own->structure.linking.count)
        return;
    int64_t allowed = FIRST_TRIES * (int64_t)own->structure.linking.count +
                      search->nodes / NODES_PER_TRY - own->tries;
    own->tries +=
        oracle_descend(&own->oracle, own->x, allowed > own->structure.linking.count ? allowed : 0);
}

static Responses *open_responses(const Problem *problem, const Settings *settings, TaskHost *host) {
    Responses *own = NEW(Responses, 1);
    own->structure = structure_of(problem);
    own->x = NEW(double, problem->variables.count);
    oracle_init(&own->oracle, &own->structure, settings, host);
    return own;
}

Formulation response_formulation(const Problem *problem, const Settings *settings, TaskHost *host) {
    static const FormulationOperations operations = {release,    push,        pop,       room,
                                                     apply,      prepare,     NULL,      inspect,
                                                     slack_move, find_points, enter_face};
    Responses *own = open_responses(problem, settings, host);
    own->bounded = problem_copy(problem, NULL);
    value_rows_init(&own->values, &own->structure, own->bounded, settings, host);
    own->kkt = kkt_formulation(own->bounded, settings, host, true);
    return (Formulation){"response", own->kkt.relaxation, own, &operations};
}

Formulation covering_formulation(const Problem *problem, const Settings *settings, TaskHost *host) {
    static const FormulationOperations operations = {release,    push,        pop,       room,
                                                     apply,      prepare,     examine,   inspect,
                                                     slack_move, find_points, enter_face};
    Responses *own = open_responses(problem, settings, host);
    own->covering = covering_new(&own->oracle);
    own->kkt = kkt_formulation(problem, settings, host, false);
    return (Formulation){"covering", own->kkt.relaxation, own, &operations};
}
