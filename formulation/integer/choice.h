// The formulations for followers with integer variables, as formulation/choice.h sees them.
#pragma once

#include "enum/tree/formulation.h"

// By the problem or by the settings.
bool integer_is_asked(const Problem *problem, const Settings *settings);
bool integer_choose(const Problem *problem, Settings *settings, char **findings, Error *error);
Formulation integer_open(const Problem *problem, const Settings *settings, TaskHost *host);
