#pragma once

#include "cli/command.h"

// Reads the words after the command's name. Release with arguments_free either way.
bool parse_arguments(const Command *command, char **words, Arguments *arguments, Error *error);
void arguments_free(Arguments *arguments);
bool set_option(const Option *option, size_t offset, const char *value, Arguments *arguments,
                Error *error);
