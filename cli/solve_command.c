#include "base/clock.h"
#include "cli/command.h"
#include "io/output.h"
#include "io/paths.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

// clang-format off
static const Option REPORT_OPTIONS[] = {
    {"json", OPTION_TEXT, offsetof(Arguments, json_path), "PATH",
     "write the result there; with -, write nothing else to standard output", 0, 0},
    {"trace", OPTION_TEXT, offsetof(Arguments, trace_path), "PATH",
     "write the bound and the incumbent over time there, as CSV; a resumed run appends", 0, 0},
    {"quiet", OPTION_FLAG, offsetof(Arguments, quiet), "", "print no log", 0, 0},
    {0},
};
// clang-format on

typedef struct {
    const Arguments *arguments;
    Output trace;
    bool trace_tried;
    Error error; // of the outputs
} Reporter;

static void put_trace_value(FILE *trace, double value) {
    fputc(',', trace);
    if (isfinite(value))
        fprintf(trace, "%.12g", value + 0.0);
}

static void open_trace(Reporter *reporter) {
    const char *path = reporter->arguments->trace_path;
    bool resumed = reporter->arguments->library.files.resume;
    reporter->trace_tried = true;
    if (output_open_in_place(&reporter->trace, path, resumed, &reporter->error) &&
        (output_is_stream(path) || ftell(reporter->trace.stream) <= 0))
        fputs("seconds,nodes,open,bound,incumbent,busy_ranks\n", reporter->trace.stream);
}

// The file is opened only once the run is under way, so a refused run leaves an old trace alone.
static void trace_progress(void *user, const stackel_progress *progress) {
    Reporter *reporter = user;
    if (!reporter->trace_tried)
        open_trace(reporter);
    FILE *trace = reporter->trace.stream;
    if (!trace)
        return;
    fprintf(trace, "%.6f,%" PRId64 ",%" PRId64, progress->seconds, progress->nodes,
            progress->open_nodes);
    put_trace_value(trace, progress->bound);
    put_trace_value(trace, progress->incumbent);
    fprintf(trace, ",%d\n", progress->busy_ranks);
    output_flush(&reporter->trace, &reporter->error);
}

// A result that cannot be saved is printed, so that the run is not lost.
static void save_result(void *user, const stackel_result *result) {
    Reporter *reporter = user;
    const char *path = reporter->arguments->json_path;
    Output output;
    bool opened = output_open(&output, path, &reporter->error);
    if (opened)
        fprintf(output.stream, "%s\n", stackel_result_json(result));
    if (!opened || !output_commit(&output, &reporter->error))
        fprintf(strcmp(path, "-") == 0 ? stderr : stdout, "%s\n", stackel_result_json(result));
}

static bool check_outputs(const Arguments *arguments, const Problem *problem, Error *error) {
    const RunFiles *files = &arguments->library.files;
    const char *paths[] = {arguments->json_path, arguments->trace_path,
                           files->checkpoint ? files->checkpoint : files->resume, files->resume};
    static const char *const names[] = {"json", "trace"};
    for (int p = 0; p < COUNT_OF(names); p++) {
        if (!paths[p])
            continue;
        Format format = path_format(paths[p]);
        if (is_input_file(arguments, problem, paths[p]) ||
            (format != FORMAT_UNKNOWN && format != FORMAT_AUX))
            return FAIL_INPUT(error, paths[p], 0,
                              "this is a model's name; --%s needs one of its own", names[p]);
        for (int other = p + 1; other < COUNT_OF(paths); other++)
            if (paths[other] &&
                (strcmp(paths[p], paths[other]) == 0 || path_same_file(paths[p], paths[other])))
                return FAIL_INPUT(error, paths[p], 0, "--%s needs a path of its own", names[p]);
        if (!output_check(paths[p], error))
            return false;
    }
    return true;
}

static int run_solve(const Arguments *arguments, const void *world, Error *error) {
    double started = clock_now();
    stackel_problem *problem = load_problem(arguments, error);
    bool ready = problem && check_outputs(arguments, problem->model, error);
    bool json_only = arguments->json_path && strcmp(arguments->json_path, "-") == 0;
    Reporter reporter = {.arguments = arguments};
    stackel_callbacks callbacks = {.user = &reporter,
                                   .progress = arguments->trace_path ? trace_progress : NULL,
                                   .log = arguments->quiet || json_only ? NULL : print_log,
                                   .warning = print_warning,
                                   .finished = arguments->json_path ? save_result : NULL};
    if (solve_problem(ready ? problem : NULL, arguments, callbacks, started, world, error) == 0)
        *error = reporter.error;
    stackel_problem_free(problem);
    output_abandon(&reporter.trace);
    return error->kind ? exit_code_of(error) : EXIT_SUCCESS;
}

const Command SOLVE_COMMAND = {
    .name = "solve",
    .operands = "FILE",
    .summary = "Solve a .blp model, or an .mps or .lp model with its .aux; alone, or under mpirun "
               "or srun.",
    .least_operands = 1,
    .most_operands = 1,
    .groups = {GROUP(SETTINGS_OPTIONS, library.settings, "General"),
               GROUP(SOURCE_OPTIONS, library.source, "Input and output"), OWN_GROUP(REPORT_OPTIONS),
               OWN_GROUP(OPTIONS_FILE_OPTIONS),
               GROUP(RUN_FILE_OPTIONS, library.files, "Checkpoints and starts"), SEARCH_GROUPS},
    .run = run_solve,
    .assist = assist_solve,
};
