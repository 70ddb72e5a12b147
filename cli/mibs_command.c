// stackel-mibs: a solve whose answer is printed as MibS prints it. BilevelJuMP takes any text on
// standard error for a failure, so warnings go to standard output.
#include "base/clock.h"
#include "cli/command.h"
#include "io/writer.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static void print_note(void *unused, const char *line) {
    (void)unused;
    puts(line);
}

// Pyomo writes an objective's constant as this last column, for which PAO has no variable.
static bool is_padding(const Problem *problem, int j) {
    return j == problem->variables.count - 1 &&
           strcmp(problem->variables.at[j].name, "ONE_VAR_CONSTANT") == 0;
}

// As in MibS, zeros are left out.
static void print_values(const Problem *problem, Level level, const double *point) {
    for (int j = 0, number = 0; j < problem->variables.count; j++) {
        if (problem->variables.at[j].level != level || problem->variables.at[j].is_dual)
            continue;
        if (point[j] != 0 && !is_padding(problem, j))
            printf("%c[%d] = %s\n", level == LEADER ? 'x' : 'y', number, numeral(point[j]).text);
        number++;
    }
}

static void print_answer(void *user, const stackel_result *finished) {
    const Problem *problem = user;
    const Result *result = &finished->result;
    const double *point = stackel_result_point(finished);
    printf("Status: %s\n", status_name(result->status));
    if (unproven_text(result))
        printf("Not proven: %s\n", unproven_text(result));
    if (point)
        printf("%s:\nCost = %s\n",
               result->status == STATUS_OPTIMAL ? "Optimal solution" : "Best solution found",
               numeral(result->objective).text);
    for (Level level = LEADER; point && level < LEVEL_COUNT; level++)
        print_values(problem, level, point);
    printf("Number of nodes = %" PRId64 "\n", result->counters.of[COUNT_NODES]);
    fflush(stdout);
}

static int run_mibs(const Arguments *given, const void *world, Error *error) {
    double started = clock_now();
    Arguments arguments = *given;
    arguments.library.callbacks.warning = print_note;
    for (int w = 0; w < arguments.ignored.count; w++)
        printf("warning: %s\n", arguments.ignored.at[w]);
    stackel_problem *problem = load_problem(&arguments, error);
    stackel_callbacks callbacks = {
        .user = problem ? problem->model : NULL, .warning = print_note, .finished = print_answer};
    int exit_code = solve_problem(problem, &arguments, callbacks, started, world, error);
    stackel_problem_free(problem);
    return exit_code;
}

const Command MIBS_COMMAND = {
    .name = "mibs",
    .operands = "-Alps_instance F.mps -MibS_auxiliaryInfoFile F.aux [-param FILE]",
    .summary = "Solve a model and print the answer as MibS does, for PAO and BilevelJuMP.",
    .least_operands = 1,
    .most_operands = 1,
    .groups = {GROUP(SETTINGS_OPTIONS, library.settings, "General"),
               GROUP(SOURCE_OPTIONS, library.source, NULL), SEARCH_GROUPS},
    .takes_mibs_parameters = true,
    .run = run_mibs,
    .assist = assist_solve,
};
