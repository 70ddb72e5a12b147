#include "base/numeric.h"
#include "formulation/integer/offer.h"
#include "formulation/integer/state.h"
#include "formulation/integer/tolerances.h"
#include "formulation/integer/whole.h"

#include <string.h>

// Every node reads all that are kept.
enum { MOST_RESPONSES = 200, MOST_DIRECTIONS = 500 };

void forget_old_clauses(Watch *watch) {
    clauses_trim(&watch->responses, MOST_RESPONSES);
    clauses_trim(&watch->directions, MOST_DIRECTIONS + 2 * watch->model->variables.count);
}

void press_as_point(const IntegerState *state, Watch *watch, const double *point) {
    for (int s = 0; s < watch->model->linked; s++) {
        Quantity pressure = watch->model->sides.at[s].pressure;
        double value = quantity_at(state->high.problem, pressure, point);
        watch->pressures[s] = (pressure.whole ? floor(value + LEAST_FRACTION) : value) + 0.0;
    }
}

bool press_as_hard_as_possible(IntegerState *state, Watch *watch) {
    for (int s = 0; s < watch->model->linked; s++) {
        Quantity pressure = watch->model->sides.at[s].pressure;
        Signed of = signed_of(&state->relaxation, pressure);
        double most =
            enforcer_reach(&state->enforcer, of) * state->relaxation.unit[signed_variable(of)];
        watch->pressures[s] = (pressure.whole ? whole_at_most(most, 1) : most) + 0.0;
        if (isinf(most))
            return false;
    }
    return true;
}

// Returns its cost.
static double read_own(Watch *watch, const double *point) {
    double cost = 0;
    for (int v = 0; v < watch->model->variables.count; v++) {
        const OwnVariable *variable = &watch->model->variables.at[v];
        watch->own[v] = variable->integer ? round(point[variable->index]) : point[variable->index];
        cost += variable->cost * watch->own[v];
    }
    return cost;
}

static bool are_same(const Clause *first, const Clause *second) {
    bool same = first->literals.count == second->literals.count;
    for (int l = 0; same && l < first->literals.count; l++)
        same = first->literals.at[l].of == second->literals.at[l].of &&
               first->literals.at[l].met == second->literals.at[l].met;
    return same;
}

static Clause *keep(const IntegerState *state, Clauses *clauses, Clause clause) {
    clause.used = state->clock;
    for (int c = 0; c < clauses->count; c++)
        if (are_same(&clauses->at[c], &clause)) {
            free(clause.literals.at);
            return &clauses->at[c];
        }
    PUSH(*clauses, clause);
    return &clauses->at[clauses->count - 1];
}

Response find_response(IntegerState *state, Watch *watch, const double *point, double enough,
                       int64_t most_nodes, Clause **learnt) {
    if (!watch->responder)
        watch->responder = integer_responder_new(watch->model, state->high.problem, state->settings,
                                                 state->relaxation.host);
    read_own(watch, point);
    int64_t before = integer_responder_work(watch->responder);
    Response response =
        integer_respond(watch->responder, watch->pressures, watch->own, enough, most_nodes);
    state->work += 1 + integer_responder_work(watch->responder) - before;
    *learnt = response.values ? keep(state, &watch->responses,
                                     response_clause(&state->relaxation, watch->model,
                                                     response.values, watch->pressures))
                              : NULL;
    return response;
}

Clause *learn_direction(IntegerState *state, Watch *watch, const double *point,
                        const double *values) {
    read_own(watch, point);
    for (int v = 0; v < watch->model->variables.count; v++)
        watch->own[v] = values[v] - watch->own[v];
    Clause clause;
    if (!direction_clause(&state->relaxation, watch->model, watch->own, &clause))
        return NULL;
    return keep(state, &watch->directions, clause);
}

// Only to spare the verifier a MILP, so it forgives more than that does.
static bool is_worth_offering(const IntegerState *state, const double *point) {
    const Problem *problem = state->high.problem;
    if (problem->objective.sense * problem_objective(problem, LEADER, point) >=
        state->relaxation.host->incumbent)
        return false;
    for (int i = 0; i < state->high.user_rows; i++) {
        const Row *row = &problem->rows.at[i];
        double activity = terms_value(&row->terms, point);
        double allowed =
            DEFAULT_TOLERANCE * (1 + state->relaxation.unit[state->relaxation.columns + i]);
        if (activity < row->lower - allowed || activity > row->upper + allowed)
            return false;
    }
    return true;
}

static bool is_near(const Watch *watch, const double *values) {
    for (int v = 0; v < watch->model->variables.count; v++)
        if (fabs(watch->own[v] - values[v]) > SAME_RESPONSE * (1 + fabs(values[v])))
            return false;
    return true;
}

// Among equally good responses the point keeps its own, which suits the leader better.
bool offer_with_responses(IntegerState *state, const double *point, int64_t most_nodes) {
    double *trial = state->trial;
    memmove(trial, point, (size_t)state->high.problem->variables.count * sizeof(double));
    bool unchanged = true;
    for (int w = 0; w < state->watches.count; w++) {
        Watch *watch = &state->watches.at[w];
        Clause *learnt;
        press_as_point(state, watch, trial);
        Response response = find_response(state, watch, trial, -INFINITY, most_nodes, &learnt);
        bool doubtful = response.status == RESPONSE_UNPROVEN && most_nodes == INT64_MAX;
        if (response.status != RESPONSE_OPTIMAL && !doubtful)
            return false;
        double cost = read_own(watch, trial);
        double allowed = watch->model->cost.whole ? 0 : SAME_RESPONSE * (1 + fabs(cost));
        bool content = fabs(cost - response.cost) <= allowed;
        if (!response.values || (content && !is_near(watch, response.values)))
            continue;
        unchanged &= content;
        for (int v = 0; v < watch->model->variables.count; v++)
            trial[watch->model->variables.at[v].index] = response.values[v];
    }
    return is_worth_offering(state, trial) && offer_watched(state->relaxation.host, trial, NULL) &&
           unchanged;
}
