// Branch-and-cut on the leader's variables alone, for down-closed interdiction.
#pragma once

#include "enum/tree/formulation.h"

// For a problem that game_recognise takes.
Formulation interdiction_game_formulation(const Problem *problem, const Settings *settings,
                                          TaskHost *host);
