#include "base/nearest.h"
#include "cli/arguments.h"

#include <stdio.h>
#include <string.h>

static const Command *const COMMANDS[] = {&SOLVE_COMMAND, &VERIFY_COMMAND, &GENERATE_COMMAND,
                                          &CONVERT_COMMAND};

typedef struct {
    char **words;
    Link *link;
    bool is_master;
    int exit_code;
    Error error;
} Invocation;

static void print_overview(void) {
    puts("Stackel solves bilevel programs with a linear follower.\n");
    for (int c = 0; c < COUNT_OF(COMMANDS); c++)
        printf("  stackel %s %s\n        %s\n", COMMANDS[c]->name, COMMANDS[c]->operands,
               COMMANDS[c]->summary);
    puts("\n`stackel COMMAND --help` lists a command's options; `stackel --version` prints the "
         "version.");
}

static const Command *find_command(const char *name, Error *error) {
    Nearest nearest = {.word = name};
    for (int c = 0; c < COUNT_OF(COMMANDS); c++) {
        if (strcmp(name, COMMANDS[c]->name) == 0)
            return COMMANDS[c];
        nearest_consider(&nearest, COMMANDS[c]->name);
    }
    error_format(error, ERROR_INPUT, NULL, 0, "unknown command '%.200s'%s", name,
                 nearest.best ? nearest_hint(&nearest) : "; see stackel --help");
    return NULL;
}

// Every rank parses the same words, so all agree on bad usage without a message.
static int run_command(Invocation *call, const Command *command) {
    Arguments arguments;
    int exit_code = EXIT_SUCCESS;
    if (!parse_arguments(command, call->words + 1, &arguments, &call->error))
        exit_code = EXIT_BAD_INPUT;
    else if (call->is_master && arguments.help)
        print_command_help(command);
    else if (call->is_master)
        exit_code = command->run(&arguments, call->link, &call->error);
    else if (command->assist && !arguments.help)
        command->assist(&arguments, call->link);
    free(arguments.operands.at);
    return exit_code;
}

static void invoke(void *argument) {
    static const char *const help_words[] = {"--help", "-h", "help", NULL};
    Invocation *call = argument;
    const char *first = call->words[0];
    if (!first) {
        error_format(&call->error, ERROR_INPUT, NULL, 0, "a command is needed; see stackel --help");
        call->exit_code = EXIT_BAD_INPUT;
    } else if (word_index(first, help_words) >= 0) {
        if (call->is_master)
            print_overview();
    } else if (strcmp(first, "--version") == 0) {
        if (call->is_master)
            puts("stackel " STACKEL_VERSION);
    } else {
        const Command *command = find_command(first, &call->error);
        call->exit_code = command ? run_command(call, command) : EXIT_BAD_INPUT;
    }
}

int main(int count, char **words) {
    Invocation call = {.words = words + (count > 0), .link = link_open()};
    call.is_master = link_rank(call.link) == MASTER_RANK;
    if (!run_guarded(invoke, &call, &call.error)) {
        fprintf(stderr, "stackel: %s\n", call.error.text);
        link_abort(call.link, EXIT_FAILURE);
        return EXIT_FAILURE;
    }
    if (call.is_master && call.exit_code && call.error.kind)
        fprintf(stderr, "%s%s\n", call.error.located ? "" : "stackel: ", call.error.text);
    fflush(stdout);
    link_close(call.link);
    return call.is_master ? call.exit_code : EXIT_SUCCESS;
}
