#include "formulation/choice.h"

#include "formulation/duality/formulation.h"
#include "formulation/integer/choice.h"
#include "formulation/kkt/formulation.h"
#include "formulation/linear_choice.h"
#include "formulation/response/formulation.h"

#include <assert.h>

bool formulation_choose(const Problem *problem, Settings *settings, char **findings, Error *error) {
    *findings = NULL;
    if (integer_is_asked(problem, settings))
        return integer_choose(problem, settings, findings, error);
    if (follower_is_plain(problem))
        return choose_for_linear_follower(problem, settings, findings, error);
    if (settings->formulation > FORMULATION_KKT)
        return FAIL_INPUT(error, problem->path, 0,
                          "--formulation %s needs one continuous, linear follower with constant "
                          "costs; auto finds one that fits",
                          formulation_choice_name(settings->formulation));
    settings->formulation = FORMULATION_KKT;
    return true;
}

bool formulation_choose_for_method(const Problem *problem, Settings *settings, char **findings,
                                   Error *error) {
    FormulationChoice most = settings->method == METHOD_BENDERS && !settings->as_published
                                 ? FORMULATION_RESPONSE
                                 : FORMULATION_KKT;
    if (settings->formulation > most)
        return FAIL_INPUT(
            error, NULL, 0, "--method %s%s cannot search on --formulation %s; --method bnb can",
            method_choice_name(settings->method), settings->as_published ? " --as-published" : "",
            formulation_choice_name(settings->formulation));
    settings->formulation = most == FORMULATION_KKT ? most : settings->formulation;
    bool chosen = formulation_choose(problem, settings, findings, error);
    settings->formulation = settings->formulation < most ? settings->formulation : most;
    return chosen;
}

Formulation formulation_open(const Problem *problem, const Settings *settings, TaskHost *host) {
    assert(settings->formulation != FORMULATION_AUTO);
    switch (settings->formulation) {
    case FORMULATION_RESPONSE:
        return response_formulation(problem, settings, host);
    case FORMULATION_COVERING:
        return covering_formulation(problem, settings, host);
    case FORMULATION_DUALITY:
        return duality_formulation(problem, settings, host);
    case FORMULATION_INTEGER:
    case FORMULATION_DOWN_CLOSED:
        return integer_open(problem, settings, host);
    default:
        return kkt_formulation(problem, settings, host, true);
    }
}
