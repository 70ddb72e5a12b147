#include "cli/help.h"

#include <stdio.h>
#include <string.h>

// In roff. The tests solve its example.
static const char BLP_SYNTAX[] =
    ".SH THE .BLP FORMAT\n"
    ".EX\n"
    "leader\n"
    "  var toll >= 0             # a comment runs to the end of the line\n"
    "  maximize toll * road\n"
    "  dual(need) <= 50\n"
    "follower commuter           # the name is needed only where there are several\n"
    "  var road, rail >= 0\n"
    "  minimize (2 + toll) * road + 9 rail\n"
    "  need: road + rail = 10\n"
    ".EE\n"
    ".TP\n\\fBleader\\fR, \\fBfollower\\fR [\\fINAME\\fR]\n"
    "Each begins the section with that player's variables, objective and rows.\n"
    ".TP\n\\fBvar\\fR [\\fIBOUND\\fR <=] \\fINAME\\fR[, \\fINAME\\fR]... "
    "[\\fBinteger\\fR | \\fBbinary\\fR] [>= \\fIBOUND\\fR] [<= \\fIBOUND\\fR]\n"
    "Without bounds a variable is free. It may be used above its declaration.\n"
    "x[1,2] and flow[a,b] are names; any other text is a name in double quotes.\n"
    ".TP\n\\fBminimize\\fR | \\fBmaximize\\fR [\\fINAME\\fR:] \\fIEXPRESSION\\fR\n"
    "One for each player. A follower may have none.\n"
    ".TP\n[\\fBsubject to\\fR] [\\fINAME\\fR:] \\fIEXPRESSION\\fR <= | >= | = \\fIEXPRESSION\\fR\n"
    "A row. A range has a constant on either side: 1 <= x + y <= 3.\n"
    ".TP\n\\fIEXPRESSION\\fR\n"
    "Numbers, variables, + - * / \\(ha, parentheses, and exp, log, sqrt, sin, cos and abs.\n"
    "A number before a name or a parenthesis multiplies.\n"
    "\\fBdual(\\fIROW\\fB)\\fR, in the leader's objective and rows, is the change of a\n"
    "follower's optimum for each unit added to that row's right side.\n"
    ".PP\n"
    "A statement ends with its line or a semicolon. A line that ends in an operator or inside\n"
    "parentheses goes on. There are no sets, sums or loops: write such models with the Python\n"
    "package \\fBstackel\\fR.\n";

// An earlier group's option hides a later one of the same name, here as in the parser.
static void for_each_option(const Command *command, void (*visit)(const Option *option),
                            void (*visit_title)(const char *title)) {
    size_t offset;
    Error unused;
    for (const OptionGroup *group = command->groups; group->options; group++) {
        if (group->title && visit_title)
            visit_title(group->title);
        for (const Option *option = group->options; option->name; option++)
            if (option_find(command->groups, option->name, &offset, &unused) == option)
                visit(option);
    }
}

void print_overview(void) {
    puts("Stackel solves bilevel programs.\n");
    for (const Command *const *command = COMMANDS; *command; command++)
        printf("  stackel %s %s\n        %s\n", (*command)->name, (*command)->operands,
               (*command)->summary);
    puts("\n`stackel COMMAND --help` lists a command's options, and `man stackel` has the .blp "
         "syntax.\n`stackel --version` prints the version.");
}

static void print_option(const Option *option) {
    printf("  --%s%s%s\n        %s\n", option->name, *option->values ? " " : "", option->values,
           option->help);
}

static void print_title(const char *title) {
    printf("\n%s:\n", title);
}

void print_command_help(const Command *command) {
    printf("usage: stackel%c%s %s [OPTION]...\n\n%s\n%s", command_separator(command), command->name,
           command->operands, command->summary, command->groups->title ? "" : "\n");
    for_each_option(command, print_option, print_title);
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

static void print_roff_title(const char *title) {
    print_roff(".PP\n\\fI", title, "\\fR\n");
}

void print_manual_page(void) {
    puts(".TH STACKEL 1 \"\" \"Stackel " STACKEL_VERSION "\"\n.SH NAME\n"
         "stackel \\- solve bilevel programs\n.SH SYNOPSIS\n"
         "[\\fBmpirun \\-n\\fR \\fIN\\fR] \\fBstackel\\fR \\fICOMMAND\\fR "
         "[\\fIARGUMENT\\fR]...\n.SH COMMANDS");
    for (const Command *const *command = COMMANDS; *command; command++) {
        print_roff(".SS stackel ", (*command)->name, " ");
        print_roff("", (*command)->operands, "\n");
        print_roff("", (*command)->summary, "\n");
        for_each_option(*command, print_roff_option, print_roff_title);
    }
    print_roff(".SH STACKEL\\-MIBS\n\\fBstackel\\-mibs\\fR ", MIBS_COMMAND.operands, "\n.PP\n");
    print_roff("", MIBS_COMMAND.summary, "\n");
    print_roff("", BLP_SYNTAX, "");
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
        for_each_option(*command, print_choices, NULL);
        printf("        generate | --family) words='%s' ;;\n        *) [[ $current != -* ]] || "
               "words='--help",
               FAMILY_NAMES);
        for_each_option(*command, print_flag, NULL);
        printf("' ;;\n        esac ;;\n");
    }
    printf("    esac\n    ((COMP_CWORD > 1)) || words='--help|--version");
    for (const Command *const *command = COMMANDS; *command; command++)
        printf("|%s", (*command)->name);
    puts("'\n    mapfile -t COMPREPLY < <(compgen -W \"${words//|/ }\" -- \"$current\")\n}\n"
         "complete -o default -F _stackel stackel");
}
