// MibS's flags and parameter files.
#pragma once

#include "cli/command.h"

// The option that the flag stands for, "" for the model's file, or NULL.
const char *mibs_alias(const char *word);

// For stackel-mibs, which takes all of them. Moves `*words` to the last word used.
bool is_mibs_option(const char *word);
bool parse_mibs_option(const Command *command, char ***words, Arguments *arguments, Error *error);
