#include "cli/command.h"
#include "cli/signals.h"
#include "io/paths.h"
#include "sweep/sweep.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define ORDER(field) offsetof(Arguments, sweep.field)

// clang-format off
static const Option SWEEP_OPTIONS[] = {
    {"output", OPTION_TEXT, offsetof(Arguments, output), "PATH",
     "append one JSON line for each run; runs that are there already are skipped", 0, 0},
    {"csv", OPTION_TEXT, offsetof(Arguments, csv_path), "PATH",
     "at the end, write all of the output's rows there too, without their points", 0, 0},
    {"family", OPTION_TEXTS, ORDER(families), "F,G", "families to generate, as for generate", 0, 0},
    {"size", OPTION_TEXTS, ORDER(sizes), "NX,NY,M", "for every family; repeat it for more sizes", 0, 0},
    {"seeds", OPTION_TEXTS, ORDER(seeds), "1-1000", "for every family and size (default 1)", 0, 0},
    {"method", OPTION_TEXTS, ORDER(methods), "A,B", "run each instance with each (default auto)", 0, 0},
    {"shard", OPTION_TEXT, ORDER(shard), "I/N",
     "run only every Nth instance, for job arrays; I may count from 0 or from 1", 0, 0},
    {"relax", OPTION_CHOICE, ORDER(relaxation), "none|follower|all",
     "whose integer variables in the files to treat as continuous (default none)", 0, 0},
    {"quiet", OPTION_FLAG, offsetof(Arguments, quiet), "", "print no progress and no table", 0, 0},
    {0},
};
// clang-format on

static const double PROGRESS_INTERVAL = 1;

typedef struct {
    bool quiet;
    double shown_at;
} Display;

static void show_progress(void *user, const SweepProgress *progress) {
    Display *display = user;
    // Long sweeps get fewer lines, since these end up in a job's log.
    if (display->quiet ||
        progress->seconds < display->shown_at + PROGRESS_INTERVAL + progress->seconds / 100)
        return;
    display->shown_at = progress->seconds;
    int64_t left = progress->total - progress->skipped - progress->written;
    printf("%7.0fs  %" PRId64 " of %" PRId64 " done", progress->seconds, progress->total - left,
           progress->total);
    if (progress->written)
        printf(", ETA %.0fs", progress->seconds * (double)left / (double)progress->written);
    putchar('\n');
    fflush(stdout);
}

static void show_end(const SweepProgress *progress, const char *table) {
    int64_t left = progress->total - progress->skipped - progress->written;
    printf("%" PRId64 " run in %.2f s (%" PRId64 " with errors), %" PRId64 " done before",
           progress->written, progress->seconds, progress->errors, progress->skipped);
    if (left)
        printf(", %" PRId64 " left: run it again to go on", left);
    printf("\n\n%s", table);
}

static SweepRun run_for(const Arguments *arguments, const void *world, Display *display) {
    return (SweepRun){arguments->library.settings,
                      arguments->output,
                      arguments->csv_path,
                      link_open(world, arguments->library.binding == BIND_AUTO),
                      signals_caught,
                      show_progress,
                      display,
                      print_warning};
}

static bool check_outputs(const Arguments *arguments, Error *error) {
    const char *csv = arguments->csv_path;
    if (!arguments->output)
        return FAIL_INPUT(error, NULL, 0, "sweep needs --output PATH");
    if (!arguments->quiet && path_is_open_as(arguments->output, STDOUT_FILENO))
        return FAIL_INPUT(error, arguments->output, 0,
                          "the progress is printed there too; give --output a file of its own");
    bool clash =
        csv && (strcmp(csv, arguments->output) == 0 || path_same_file(csv, arguments->output) ||
                (path_format(csv) != FORMAT_UNKNOWN && path_same_file(csv, csv)));
    return !clash || FAIL_INPUT(error, csv, 0, "--csv needs a path of its own");
}

static int run_sweep(const Arguments *arguments, const void *world, Error *error) {
    Display display = {.quiet = arguments->quiet};
    SweepRun run = run_for(arguments, world, &display);
    SweepOrder order = arguments->sweep;
    order.paths = arguments->operands;
    order.recipe = arguments->recipe;
    SweepProgress progress;
    char *table =
        sweep_as_master(&run, check_outputs(arguments, error) ? &order : NULL, &progress, error);
    link_close(run.link);
    if (!table)
        return exit_code_of(error);
    if (!arguments->quiet)
        show_end(&progress, table);
    free(table);
    return EXIT_SUCCESS;
}

static void assist_sweep(const Arguments *arguments, const void *world) {
    SweepRun run = run_for(arguments, world, NULL);
    sweep_as_worker(&run);
    link_close(run.link);
}

const Command SWEEP_COMMAND = {
    .name = "sweep",
    .operands = "[FILE|FOLDER]...",
    .summary = "Solve many files or generated problems across the ranks; limits apply to each.",
    .most_operands = INT32_MAX,
    .groups = {OWN_GROUP(SWEEP_OPTIONS), GROUP(RECIPE_OPTIONS, recipe, NULL),
               OWN_GROUP(OPTIONS_FILE_OPTIONS),
               GROUP(SETTINGS_OPTIONS, library.settings, "For each run"), SEARCH_GROUPS},
    .run = run_sweep,
    .assist = assist_sweep,
};
