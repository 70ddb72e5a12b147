#pragma once

#include "cli/command.h"

// Reads the words after the command's name. Release with arguments_free either way.
bool parse_arguments(const Command *command, char **words, Arguments *arguments, Error *error);
void arguments_free(Arguments *arguments);
// True for the flags of MibS that are understood.
bool is_mibs_flag(const char *word);
