// Branch-and-cut on the high-point relaxation, for followers with integer variables.
#pragma once

#include "enum/tree/formulation.h"

Formulation integer_formulation(const Problem *problem, const Settings *settings, TaskHost *host);
