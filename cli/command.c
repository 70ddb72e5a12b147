#include "cli/command.h"

#include "base/clock.h"
#include "cli/signals.h"
#include "io/paths.h"

#include <stdio.h>

void print_warning(void *unused, const char *line) {
    (void)unused;
    fprintf(stderr, "%s\n", line);
}

void print_warnings(Warnings *warnings) {
    for (int w = 0; w < warnings->count; w++)
        print_warning(NULL, warnings->at[w]);
    warnings_free(warnings);
}

int adopt_error(stackel_code code, const stackel_error *cause, Error *error) {
    if (code != STACKEL_OK) {
        error_format(error, code == STACKEL_BAD_INPUT ? ERROR_INPUT : ERROR_SYSTEM, NULL, 0, "%s",
                     cause->text);
        error->located = true;
    }
    return (int)code;
}

stackel_problem *load_problem(const Arguments *arguments, Error *error) {
    stackel_options options = arguments->library;
    options.callbacks.warning =
        options.callbacks.warning ? options.callbacks.warning : print_warning;
    stackel_problem *problem = NULL;
    stackel_error cause;
    adopt_error(stackel_problem_read(arguments->operands.at[0], &options, &problem, &cause), &cause,
                error);
    return problem;
}

void print_log(void *unused, const char *lines) {
    (void)unused;
    fputs(lines, stdout);
    fflush(stdout);
}

static int cancel(void *unused) {
    return signals_caught(unused);
}

int solve_problem(const stackel_problem *problem, const Arguments *arguments,
                  stackel_callbacks callbacks, double started, const void *world, Error *error) {
    stackel_options options = arguments->library;
    options.seconds_before = clock_now() - started;
    options.callbacks = callbacks;
    options.callbacks.cancel = cancel;
    stackel_error cause;
    stackel_code code = stackel_solve(problem, &options, world, NULL, &cause);
    return problem ? adopt_error(code, &cause, error) : exit_code_of(error);
}

void assist_solve(const Arguments *arguments, const void *world) {
    stackel_options options = arguments->library;
    options.callbacks = (stackel_callbacks){.cancel = cancel};
    stackel_error cause;
    // Any other failure is rank 0's to report.
    if (stackel_solve(NULL, &options, world, NULL, &cause) == STACKEL_FAILURE)
        fatal(cause.text);
}

bool is_input_file(const Arguments *arguments, const Problem *problem, const char *path) {
    char *partner =
        path_format(problem->path) == FORMAT_BLP ? NULL : path_partner(problem->path, FORMAT_AUX);
    const char *inputs[] = {problem->path, arguments->operands.at[0],
                            arguments->library.source.aux_path, partner, arguments->options_path};
    bool found = false;
    for (int i = 0; i < COUNT_OF(inputs); i++)
        found = found || (inputs[i] && path_same_file(path, inputs[i]));
    free(partner);
    return found;
}

int exit_code_of(const Error *error) {
    return error->kind == ERROR_INPUT ? EXIT_BAD_INPUT : EXIT_FAILURE;
}
