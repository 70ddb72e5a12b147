// One process from its words to its exit code.
#pragma once

#include "cli/command.h"

// The first word names the command, unless the program has `only` one.
int run_program(char **words, const Command *only);
