#include "cli/command.h"

#include "io/paths.h"

#include <stdio.h>

// clang-format off
const Option SOURCE_OPTIONS[] = {
    {"aux", OPTION_TEXT, offsetof(ProblemSource, aux_path), "FILE",
     "the AUX file, if it is not beside the model under the same name", 0, 0},
    {"relax", OPTION_CHOICE, offsetof(ProblemSource, relaxation), "none|follower|all",
     "whose integer variables to treat as continuous (default none)", 0, 0},
    {0},
};
// clang-format on

Problem *load_problem(const Arguments *arguments, Error *error) {
    ProblemSource source = arguments->source;
    source.path = arguments->operands.at[0];
    Warnings warnings = {0};
    Problem *problem = read_problem(&source, &warnings, error);
    print_warnings(&warnings);
    return problem;
}

void print_warnings(Warnings *warnings) {
    for (int w = 0; w < warnings->count; w++)
        fprintf(stderr, "%s\n", warnings->at[w]);
    warnings_free(warnings);
}

bool is_input_file(const Arguments *arguments, const Problem *problem, const char *path) {
    char *partner =
        path_format(problem->path) == FORMAT_BLP ? NULL : path_partner(problem->path, FORMAT_AUX);
    const char *inputs[] = {problem->path, arguments->operands.at[0], arguments->source.aux_path,
                            partner};
    bool found = false;
    for (int i = 0; i < COUNT_OF(inputs); i++)
        found = found || (inputs[i] && path_same_file(path, inputs[i]));
    free(partner);
    return found;
}

int exit_code_of(const Error *error) {
    return error->kind == ERROR_INPUT ? EXIT_BAD_INPUT : EXIT_FAILURE;
}
