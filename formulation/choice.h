// Which formulation a problem is searched on.
#pragma once

#include "enum/tree/formulation.h"

// On the master, for the presolved problem: replaces `auto` in the settings, and writes what was
// found, for the log. False, with the reason, if a forced choice cannot take the problem.
bool formulation_choose(const Problem *problem, Settings *settings, char **findings, Error *error);
// The same for a published method. Each has the pairs, and Benders also the responses if they help.
bool formulation_choose_for_method(const Problem *problem, Settings *settings, char **findings,
                                   Error *error);
// On every rank, for settings that have been through that.
Formulation formulation_open(const Problem *problem, const Settings *settings, TaskHost *host);
