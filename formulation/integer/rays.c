// Along a ray the follower's room for steps away from y only grows. So y stays optimal for ever
// just if no step gains once every side and bound that the ray moves away from is dropped.
#include "enum/tree/node.h"
#include "formulation/integer/offer.h"
#include "formulation/integer/state.h"
#include "formulation/integer/tolerances.h"

// Each branching may leave another ray, a little further out.
enum { DEEPEST_RAY = 200 };
// The steps at the far end have few bounds, so their search need not end.
enum { MOST_FAR_NODES = 20000 };

static bool recedes(const IntegerState *state, Quantity quantity) {
    return state->enforcer.value[signed_of(&state->relaxation, quantity)] == -INFINITY;
}

// Without costs or links: its points are the better responses at the far end of the ray.
static FollowerModel far_model(const IntegerState *state, const FollowerModel *model) {
    const Problem *problem = state->high.problem;
    const double *point = state->relaxation.point;
    FollowerModel far = {.cost.whole = true};
    Side gain = {0};
    double magnitude = 0;
    for (int v = 0; v < model->variables.count; v++) {
        OwnVariable own = model->variables.at[v];
        if (own.cost != 0)
            PUSH(gain.own, (Term){v, own.cost});
        gain.limit += own.cost * point[own.index];
        magnitude = fmax(magnitude, fabs(own.cost));
        own.upper = recedes(state, (Quantity){own.index, false, false, 1}) ? INFINITY : own.upper;
        own.lower = recedes(state, (Quantity){own.index, false, false, -1}) ? -INFINITY : own.lower;
        own.cost = 0;
        PUSH(far.variables, own);
    }
    gain.limit -= model->cost.whole ? 1 : LEAST_VIOLATION * magnitude;
    PUSH(far.sides, gain);
    for (int s = 0; s < model->sides.count; s++) {
        Side side = model->sides.at[s];
        side.limit -=
            s < model->linked ? side.weight * quantity_at(problem, side.pressure, point) : 0;
        side.weight = 0;
        if (!recedes(state, side.activity))
            PUSH(far.sides, side);
    }
    return far;
}

// RESPONSE_INFEASIBLE if the follower stays content.
static ResponseStatus look_far(IntegerState *state, Watch *watch, Clause **clause) {
    FollowerModel far = far_model(state, watch->model);
    Responder *responder =
        integer_responder_new(&far, state->high.problem, state->settings, state->relaxation.host);
    Response response =
        integer_respond(responder, watch->pressures, NULL, -INFINITY, MOST_FAR_NODES);
    *clause = response.values
                  ? learn_direction(state, watch, state->relaxation.point, response.values)
                  : NULL;
    integer_responder_free(responder);
    free(far.sides.at[0].own.at);
    free(far.sides.at);
    free(far.variables.at);
    return response.status;
}

bool ray_is_too_deep(const Search *search) {
    return search->relaxation->on_ray &&
           search->tree.path.count > DEEPEST_RAY + search->relaxation->integers.count;
}

Outcome abandon_ray(Search *search) {
    tree_abandon(&search->tree, COUNT_BOUNDLESS);
    return NODE_CLOSED;
}

Outcome settle_ray(IntegerState *state, Search *search) {
    Relaxation *relaxation = &state->relaxation;
    offer_with_responses(state, relaxation->point, INT64_MAX);
    for (int w = 0; w < state->watches.count; w++) {
        Watch *watch = &state->watches.at[w];
        Clause *clause;
        ResponseStatus status = look_far(state, watch, &clause);
        if (status == RESPONSE_INFEASIBLE)
            continue;
        if (status == RESPONSE_INTERRUPTED)
            return NODE_INTERRUPTED;
        if (clause && state->rounds < DEEPEST_RAY && clause_is_broken(&state->enforcer, clause))
            return NODE_AGAIN;
        return linking_choices(state, watch) > 1
                   ? split_on(search, linking_branch(state, watch, NULL))
                   : abandon_ray(search);
    }
    offer_watched(relaxation->host, relaxation->point, relaxation->ray);
    if (host_interrupted(relaxation->host))
        return NODE_INTERRUPTED;
    return relaxation->host->cutoff == -INFINITY ? NODE_CLOSED : abandon_ray(search);
}
