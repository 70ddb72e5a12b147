#include "formulation/choice.h"

#include "formulation/duality/formulation.h"
#include "formulation/kkt/formulation.h"
#include "formulation/linear_choice.h"
#include "formulation/response/formulation.h"

#include <assert.h>

bool formulation_choose(const Problem *problem, Settings *settings, char **findings, Error *error) {
    *findings = NULL;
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

Formulation formulation_open(const Problem *problem, const Settings *settings, TaskHost *host) {
    assert(settings->formulation != FORMULATION_AUTO);
    switch (settings->formulation) {
    case FORMULATION_RESPONSE:
        return response_formulation(problem, settings, host);
    case FORMULATION_COVERING:
        return covering_formulation(problem, settings, host);
    case FORMULATION_DUALITY:
        return duality_formulation(problem, settings, host);
    default:
        return kkt_formulation(problem, settings, host, true);
    }
}
