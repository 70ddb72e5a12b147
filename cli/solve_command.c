#include "api/solve.h"
#include "base/clock.h"
#include "cli/command.h"
#include "cli/log.h"
#include "cli/signals.h"
#include "io/output.h"
#include "io/paths.h"
#include "io/result_json.h"

#include <string.h>

// clang-format off
static const Option REPORT_OPTIONS[] = {
    {"json", OPTION_TEXT, offsetof(Arguments, json_path), "PATH",
     "write the result there; with -, write nothing else to standard output", 0, 0},
    {"quiet", OPTION_FLAG, offsetof(Arguments, quiet), "", "print no log", 0, 0},
    {0},
};
// clang-format on

typedef struct {
    const Arguments *arguments;
    const Problem *problem;
    bool logging, saved;
    Log log;
    Error *error;
} Session;

static void on_progress(void *user, const Progress *progress, bool improved) {
    Session *session = user;
    if (session->logging)
        log_progress(&session->log, progress, improved);
}

static bool write_line(const char *path, const char *text, Error *error) {
    Output output;
    if (!output_open(&output, path, error))
        return false;
    fprintf(output.stream, "%s\n", text);
    return output_commit(&output, error);
}

// A result that cannot be saved is printed, so that the run is not lost.
static bool save_result(const Session *session, const Result *result) {
    const char *path = session->arguments->json_path;
    char *json = result_to_json(result, session->problem, false);
    bool saved = write_line(path, json, session->error);
    if (!saved)
        fprintf(strcmp(path, "-") == 0 ? stderr : stdout, "%s\n", json);
    free(json);
    return saved;
}

static void on_finished(void *user, const Result *result) {
    Session *session = user;
    session->saved = !session->arguments->json_path || save_result(session, result);
    if (session->logging)
        log_summary(result, session->problem);
}

static bool check_result_path(const Arguments *arguments, const Problem *problem, Error *error) {
    const char *path = arguments->json_path;
    if (!path)
        return true;
    Format format = path_format(path);
    if (is_input_file(arguments, problem, path) ||
        (format != FORMAT_UNKNOWN && format != FORMAT_AUX))
        return FAIL_INPUT(error, path, 0,
                          "this is a model's name; --json needs one for the result");
    return output_check(path, error);
}

static int run_solve(const Arguments *arguments, Link *link, Error *error) {
    double started = clock_now();
    Problem *problem = load_problem(arguments, error);
    const Method *method = problem ? choose_method(problem, &arguments->settings, error) : NULL;
    if (!method || !check_result_path(arguments, problem, error)) {
        solve_nothing(link);
        problem_free(problem);
        return exit_code_of(error);
    }
    signals_catch();
    bool json_only = arguments->json_path && strcmp(arguments->json_path, "-") == 0;
    Session session = {.arguments = arguments,
                       .problem = problem,
                       .logging = !arguments->quiet && !json_only,
                       .error = error};
    Job job = {problem, &arguments->settings, method, signals_caught, &session};
    if (session.logging)
        log_start(&job, link);
    Result result = solve_as_master(&job, link, &(Observer){on_progress, on_finished}, started);
    solution_free(&result.solution);
    problem_free(problem);
    return session.saved ? EXIT_SUCCESS : EXIT_FAILURE;
}

static void assist_solve(const Arguments *arguments, Link *link) {
    signals_catch();
    solve_as_worker((Job){.settings = &arguments->settings, .cancelled = signals_caught}, link);
}

const Command SOLVE_COMMAND = {
    .name = "solve",
    .operands = "FILE",
    .summary =
        "Solve a .blp model, or an .mps model with its .aux; alone, or under mpirun or srun.",
    .least_operands = 1,
    .most_operands = 1,
    .groups = {{SOURCE_OPTIONS, offsetof(Arguments, source)},
               {SETTINGS_OPTIONS, offsetof(Arguments, settings)},
               {REPORT_OPTIONS, 0},
               {METHOD_OPTIONS, offsetof(Arguments, settings)}},
    .run = run_solve,
    .assist = assist_solve,
};
