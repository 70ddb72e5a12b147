#include "cli/program.h"

#include "base/nearest.h"
#include "cli/arguments.h"
#include "cli/help.h"
#include "cli/mibs_words.h"
#include "cli/ranks.h"
#include "cli/signals.h"
#include "mpi/link.h"
#include "mpi/world.h"

#include <stdio.h>
#include <string.h>

const Command *const COMMANDS[] = {&SOLVE_COMMAND, &VERIFY_COMMAND,  &GENERATE_COMMAND,
                                   &SWEEP_COMMAND, &CONVERT_COMMAND, NULL};

typedef struct {
    char **words;
    const Command *only;
    const void *world;
    bool is_master;
    int exit_code;
    Error error;
} Invocation;

static void print_version(void) {
    printf("stackel %s\n", stackel_version());
}

static const struct {
    const char *word;
    void (*print)(void);
} TEXTS[] = {{"--help", print_overview},      {"-h", print_overview},
             {"help", print_overview},        {"--version", print_version},
             {"--manual", print_manual_page}, {"--completion", print_bash_completion}};

static const Command *find_command(const char *name, Error *error) {
    Nearest nearest = {.word = name};
    for (const Command *const *command = COMMANDS; *command; command++) {
        if (strcmp(name, (*command)->name) == 0)
            return *command;
        nearest_consider(&nearest, (*command)->name);
    }
    error_format(error, ERROR_INPUT, NULL, 0, "unknown command '%.200s'%s", name,
                 nearest.best ? nearest_hint(&nearest) : "; see stackel --help");
    return NULL;
}

// MPI can be started only once under a launcher, so it is kept for the commands that use it.
static void join_ranks(Invocation *call, const Arguments *arguments, char **words) {
    call->world = ranks_join(arguments, words);
    call->is_master = world_rank(call->world) == MASTER_RANK;
    signals_catch(); // again, since an MPI library may have set handlers of its own
}

static int run_command(Invocation *call, const Command *command, char **words) {
    Arguments arguments;
    int exit_code = EXIT_SUCCESS;
    if (command->assist)
        signals_catch();
    bool parsed = parse_arguments(command, words, &arguments, &call->error);
    if (command->assist && !arguments.help)
        join_ranks(call, &arguments, words);
    if (arguments.help)
        print_command_help(command);
    else if (!ranks_agree(call->world, command, &arguments, parsed, &call->error))
        exit_code = EXIT_BAD_INPUT;
    else if (call->is_master)
        exit_code = command->run(&arguments, call->world, &call->error);
    else if (command->assist)
        command->assist(&arguments, call->world);
    arguments_free(&arguments);
    return exit_code;
}

static void invoke(void *argument) {
    Invocation *call = argument;
    const char *first = call->words[0];
    call->exit_code = EXIT_BAD_INPUT;
    if (call->only && !(first && strcmp(first, "--version") == 0)) {
        call->exit_code = run_command(call, call->only, call->words);
        return;
    }
    if (!first) {
        error_format(&call->error, ERROR_INPUT, NULL, 0, "a command is needed; see stackel --help");
        return;
    }
    for (int t = 0; t < COUNT_OF(TEXTS); t++)
        if (strcmp(first, TEXTS[t].word) == 0) {
            TEXTS[t].print();
            call->exit_code = EXIT_SUCCESS;
            return;
        }
    const Command *command = mibs_alias(first) ? &SOLVE_COMMAND : find_command(first, &call->error);
    if (command)
        call->exit_code = run_command(call, command, call->words + !mibs_alias(first));
}

int run_program(char **words, const Command *only) {
    Invocation call = {.words = words, .only = only, .is_master = true};
    if (!run_guarded(invoke, &call, &call.error)) {
        fprintf(stderr, "stackel: %s\n", call.error.text);
        world_abort(call.world, EXIT_FAILURE);
        return EXIT_FAILURE;
    }
    if (call.is_master && call.exit_code && call.error.kind)
        fprintf(stderr, "%s%s\n", call.error.located ? "" : "stackel: ", call.error.text);
    fflush(stdout);
    world_end(call.world);
    return call.is_master ? call.exit_code : EXIT_SUCCESS;
}
