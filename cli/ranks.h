// How the processes that a launcher has started become one run.
#pragma once

#include "cli/command.h"

// Starts MPI unless the user wants this process alone, and returns what world_start does. Warns if
// a launcher's copies turn out not to be connected.
const void *ranks_join(const Arguments *arguments, char **words);

// Collective. True if every rank has `parsed` its words, and none asks for anything that rank 0
// would not do. Otherwise rank 0 gets the error of the first that differs.
bool ranks_agree(const void *world, const Command *command, const Arguments *arguments, bool parsed,
                 Error *error);
