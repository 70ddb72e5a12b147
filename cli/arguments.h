#pragma once

#include "cli/command.h"

// Reads the words after the command's name. Free `operands.at` either way.
bool parse_arguments(const Command *command, char **words, Arguments *arguments, Error *error);
void print_command_help(const Command *command);
