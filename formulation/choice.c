#include "formulation/choice.h"

#include "formulation/kkt/formulation.h"

#include <assert.h>

bool formulation_choose(const Problem *problem, Settings *settings, char **findings, Error *error) {
    (void)problem, (void)error;
    *findings = NULL;
    settings->formulation = FORMULATION_KKT;
    return true;
}

Formulation formulation_open(const Problem *problem, const Settings *settings, TaskHost *host) {
    assert(settings->formulation == FORMULATION_KKT);
    return kkt_formulation(problem, settings, host, true);
}
