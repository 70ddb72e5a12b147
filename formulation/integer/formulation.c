#include "formulation/integer/formulation.h"

#include "formulation/integer/directions.h"
#include "formulation/integer/narrow.h"
#include "formulation/integer/state.h"
#include "relaxation/curves.h"

enum { CUT_ROWS = 4 };

static void release(void *self) {
    IntegerState *state = self;
    for (int w = 0; w < state->watches.count; w++) {
        Watch *watch = &state->watches.at[w];
        integer_responder_free(watch->responder);
        clauses_free(&watch->directions);
        clauses_free(&watch->responses);
        free(watch->pressures);
        free(watch->own);
    }
    free(state->watches.at);
    enforcer_free(&state->enforcer);
    relaxation_free(&state->relaxation);
    high_point_free(&state->high);
    free(state->trial);
    free(state);
}

static void apply(void *self, Decision decision) {
    mirror_decision(&((IntegerState *)self)->relaxation, decision);
}

static void prepare(void *self, Search *search) {
    IntegerState *state = self;
    branch_on_variables_if_narrow(search);
    for (int w = 0; w < state->watches.count; w++)
        add_short_directions(&state->relaxation, state->watches.at[w].model,
                             &state->watches.at[w].directions);
    curves_bound(&state->relaxation);
    relaxation_solve(&state->relaxation, INFINITY);
}

// Only settle_ray can vouch for a ray.
static bool offer(void *self, const double *point, const double *ray) {
    return !ray && offer_with_responses(self, point, INT64_MAX);
}

static double *lift(void *self, const double *point) {
    return COPY(double, point, ((IntegerState *)self)->high.problem->variables.count);
}

Formulation integer_formulation(const Problem *problem, const Settings *settings, TaskHost *host) {
    static const FormulationOperations operations = {
        .release = release, .apply = apply, .prepare = prepare, .inspect = inspect_followers};
    IntegerState *state = NEW(IntegerState, 1);
    state->high = high_point_new(problem, !settings->no_presolve);
    state->settings = settings;
    state->trial = NEW(double, problem->variables.count);
    relaxation_init(&state->relaxation, state->high.problem, settings, host,
                    (RelaxationShape){.spare_rows = CUT_ROWS}, NULL);
    state->relaxation.hooks = (PointHooks){.self = state, .offer = offer, .lift = lift};
    state->enforcer = enforcer_new(&state->relaxation, CUT_ROWS);
    for (int f = 0; f < state->high.followers.count; f++) {
        const FollowerModel *model = &state->high.followers.at[f];
        if (!model->indifferent)
            PUSH(state->watches, (Watch){.model = model,
                                         .pressures = NEW(double, model->linked),
                                         .own = NEW(double, model->variables.count)});
    }
    return (Formulation){"integer", &state->relaxation, state, &operations};
}
