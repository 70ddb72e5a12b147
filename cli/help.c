#include "cli/help.h"

#include <stdio.h>
#include <string.h>

// An earlier group's option hides a later one of the same name, here as in the parser.
static void for_each_option(const Command *command, void (*visit)(const Option *option)) {
    size_t offset;
    Error unused;
    for (const OptionGroup *group = command->groups; group->options; group++)
        for (const Option *option = group->options; option->name; option++)
            if (option_find(command->groups, option->name, &offset, &unused) == option)
                visit(option);
}

void print_overview(void) {
    puts("Stackel solves bilevel programs with a linear follower.\n");
    for (const Command *const *command = COMMANDS; *command; command++)
        printf("  stackel %s %s\n        %s\n", (*command)->name, (*command)->operands,
               (*command)->summary);
    puts("\n`stackel COMMAND --help` lists a command's options; `stackel --version` prints the "
         "version.");
}

static void print_option(const Option *option) {
    printf("  --%s%s%s\n        %s\n", option->name, *option->values ? " " : "", option->values,
           option->help);
}

void print_command_help(const Command *command) {
    printf("usage: stackel %s %s [OPTION]...\n\n%s\n\n", command->name, command->operands,
           command->summary);
    for_each_option(command, print_option);
}

static void print_roff(const char *before, const char *text, const char *after) {
    fputs(before, stdout);
    for (; *text; text++)
        printf("%s%c", *text == '-' ? "\\" : "", *text);
    fputs(after, stdout);
}

static void print_roff_option(const Option *option) {
    print_roff(".TP\n\\fB\\-\\-", option->name, "\\fR");
    print_roff(" \\fI", option->values, "\\fR\n");
    print_roff("\\&", option->help, "\n");
}

void print_manual_page(void) {
    puts(".TH STACKEL 1 \"\" \"Stackel " STACKEL_VERSION "\"\n.SH NAME\n"
         "stackel \\- solve bilevel programs with a linear follower\n.SH SYNOPSIS\n"
         "[\\fBmpirun \\-n\\fR \\fIN\\fR] \\fBstackel\\fR \\fICOMMAND\\fR "
         "[\\fIARGUMENT\\fR]...\n.SH COMMANDS");
    for (const Command *const *command = COMMANDS; *command; command++) {
        print_roff(".SS stackel ", (*command)->name, " ");
        print_roff("", (*command)->operands, "\n");
        print_roff("", (*command)->summary, "\n");
        for_each_option(*command, print_roff_option);
    }
    puts(".SH EXIT STATUS\n0 if the run ended with a result, whatever its status; 2 for bad usage "
         "or input;\n"
         "1 for anything else, and for a result that \\fBverify\\fR rejects.\n.SH SEE ALSO\n"
         "\\fBmpirun\\fR(1), \\fBsbatch\\fR(1), and the manual in \\fIshare/doc/stackel\\fR under "
         "the installation's prefix.");
}

static void print_choices(const Option *option) {
    if (option->kind == OPTION_CHOICE)
        printf("        --%s) words='%s' ;;\n", option->name, option->values);
}

static void print_flag(const Option *option) {
    printf("|--%s", option->name);
}

void print_bash_completion(void) {
    printf("_stackel() {\n    local current=${COMP_WORDS[COMP_CWORD]} words=\n    case "
           "${COMP_WORDS[1]} in\n");
    for (const Command *const *command = COMMANDS; *command; command++) {
        printf("    %s) case ${COMP_WORDS[COMP_CWORD - 1]} in\n", (*command)->name);
        for_each_option(*command, print_choices);
        printf("        generate | --family) words='%s' ;;\n        *) [[ $current != -* ]] || "
               "words='--help",
               FAMILY_NAMES);
        for_each_option(*command, print_flag);
        printf("' ;;\n        esac ;;\n");
    }
    printf("    esac\n    ((COMP_CWORD > 1)) || words='--help|--version");
    for (const Command *const *command = COMMANDS; *command; command++)
        printf("|%s", (*command)->name);
    puts("'\n    mapfile -t COMPREPLY < <(compgen -W \"${words//|/ }\" -- \"$current\")\n}\n"
         "complete -o default -F _stackel stackel");
}
