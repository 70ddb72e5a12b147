#include "cli/command.h"
#include "io/paths.h"
#include "io/write.h"

#include <math.h>
#include <stdio.h>

// clang-format off
static const Option GENERATE_OPTIONS[] = {
    {"size", OPTION_TEXT, offsetof(Arguments, size), "NX,NY,M",
     "leader variables, follower variables and rows", 0, 0},
    {"seed", OPTION_INTEGER, offsetof(Arguments, recipe.seed), "N",
     "which problem of the family (default 1)", 0, INFINITY},
    {"output", OPTION_TEXT, offsetof(Arguments, output), "STEM",
     "write STEM.mps and STEM.aux, or STEM.blp if nonlinear (default: the problem's name)", 0, 0},
    {0},
};

const Option RECIPE_OPTIONS[] = {
    {"density", OPTION_REAL, offsetof(Recipe, density), "SHARE",
     "of nonzeros, for judice, etoa and multiplicative (default: the family's own)", 0, 1},
    {"binaries", OPTION_INTEGER, offsetof(Recipe, binaries), "N",
     "how many of multiplicative's NX are binary (default two in five)", 0, INFINITY},
    {0},
};
// clang-format on

static bool write_generated(const Problem *problem, const char *stem, double optimum,
                            Error *error) {
    Format format = path_format(stem);
    bool has_ending = format != FORMAT_UNKNOWN && format != FORMAT_AUX;
    char *path = mem_format("%s%s", stem,
                            has_ending                           ? ""
                            : problem->objective.nonlinear.count ? ".blp"
                                                                 : ".mps");
    Warnings warnings = {0};
    bool written = write_problem(problem, path, false, &warnings, error);
    print_warnings(&warnings);
    if (written)
        printf("Wrote %s%s\n", path, path_format(path) == FORMAT_BLP ? "" : " and its .aux");
    if (written && !isnan(optimum))
        printf("Its optimum is %.10g\n", optimum);
    free(path);
    return written;
}

static int run_generate(const Arguments *arguments, const void *world, Error *error) {
    (void)world;
    Recipe recipe = arguments->recipe;
    if (!recipe_set_family(&recipe, arguments->operands.at[0], error) ||
        !(arguments->size || FAIL_INPUT(error, NULL, 0, "generate needs --size NX,NY,M")) ||
        !recipe_set_size(&recipe, arguments->size, error))
        return EXIT_BAD_INPUT;
    double optimum;
    Problem *problem = generate_problem(&recipe, &optimum);
    bool written = write_generated(problem, arguments->output ? arguments->output : problem->name,
                                   optimum, error);
    problem_free(problem);
    return written ? EXIT_SUCCESS : exit_code_of(error);
}

const Command GENERATE_COMMAND = {
    .name = "generate",
    .operands = "FAMILY",
    .summary = "Write a random problem: " FAMILY_NAMES ".",
    .least_operands = 1,
    .most_operands = 1,
    .groups = {OWN_GROUP(GENERATE_OPTIONS), GROUP(RECIPE_OPTIONS, recipe, NULL)},
    .run = run_generate,
};
