// Help, the manual page and bash completion, all from the tables that the parser uses.
#pragma once

#include "cli/command.h"

void print_overview(void);
void print_command_help(const Command *command);
void print_manual_page(void);
void print_bash_completion(void);
