#include "cli/command.h"
#include "io/paths.h"
#include "io/write.h"

// clang-format off
static const Option CONVERT_OPTIONS[] = {
    {"kkt", OPTION_FLAG, offsetof(Arguments, kkt), "",
     "write the single-level model with SOS1 sets, as an .lp file for other solvers", 0, 0},
    {0},
};
// clang-format on

// The output's AUX file may be the input's too, and would then no longer fit the input.
static bool check_target(const Arguments *arguments, const Problem *problem, Error *error) {
    const char *path = arguments->operands.at[1];
    char *aux = path_with_ending(path, ".aux");
    bool writes_aux = !arguments->kkt && path_format(path) != FORMAT_BLP;
    bool clash = is_input_file(arguments, problem, path) ||
                 (writes_aux && is_input_file(arguments, problem, aux));
    free(aux);
    return !clash ||
           FAIL_INPUT(error, path, 0,
                      "this would replace one of the input's files; choose another name or folder");
}

static int run_convert(const Arguments *arguments, const void *world, Error *error) {
    (void)world;
    stackel_problem *loaded = load_problem(arguments, error);
    const Problem *problem = loaded ? loaded->model : NULL;
    Warnings warnings = {0};
    bool written =
        problem && check_target(arguments, problem, error) &&
        write_problem(problem, arguments->operands.at[1], arguments->kkt, &warnings, error);
    print_warnings(&warnings);
    stackel_problem_free(loaded);
    return written ? EXIT_SUCCESS : exit_code_of(error);
}

const Command CONVERT_COMMAND = {
    .name = "convert",
    .operands = "FILE OUTPUT",
    .summary = "Write a model as .blp, or as .mps or .lp with an .aux; add .gz to compress it.",
    .least_operands = 2,
    .most_operands = 2,
    .groups = {GROUP(SOURCE_OPTIONS, library.source, NULL), OWN_GROUP(CONVERT_OPTIONS)},
    .run = run_convert,
};
