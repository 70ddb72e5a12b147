#include "cli/log.h"

#include "lp/lp.h"
#include "model/squares.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { LINES_PER_HEADING = 25, MOST_LISTED = 200, LIST_ZEROS_UP_TO = 20 };

typedef struct {
    char text[40];
} Cell;

static Cell number_cell(const char *format, double value) {
    Cell cell = {"-"};
    if (isfinite(value))
        snprintf(cell.text, sizeof cell.text, format, value + 0.0);
    return cell;
}

static const char *plural(int64_t count) {
    return count == 1 ? "" : "s";
}

static void log_level(const Problem *problem, const ProblemSize *size, Level level) {
    printf("  %-9s %s, %d variable%s", level_name(level),
           problem->objective[level].sense == MINIMIZE ? "minimises" : "maximises",
           size->variables[level], plural(size->variables[level]));
    if (level == LEADER && size->integers)
        printf(" (%d integer)", size->integers);
    printf(", %d row%s\n", size->rows[level], plural(size->rows[level]));
}

static void log_class(const Job *job, const ProblemSize *size) {
    ObjectiveClass kind = objective_class(job->problem);
    const char *promise = "the global optimum can be proven";
    if (kind == CLASS_GENERAL || size->nonlinear_rows)
        promise = "local solves give a verified point, in general without a proof";
    else if (job->method->is_heuristic)
        promise = "a heuristic gives a verified point, in general without a proof";
    else if (kind == CLASS_PRODUCT || kind == CLASS_QUADRATIC)
        promise = "the global optimum can be proven if the rows bound its factors";
    printf("  objective %s", objective_class_name(kind));
    if (size->nonlinear_rows)
        printf(", with %d nonlinear row%s", size->nonlinear_rows, plural(size->nonlinear_rows));
    printf(": %s\n", promise);
}

void log_start(const Job *job, const Link *link) {
    const Problem *problem = job->problem;
    ProblemSize size = problem_size(problem);
    printf("Stackel %s\nProblem %s, %" PRId64 " nonzero%s\n", STACKEL_VERSION, problem->name,
           size.nonzeros, plural(size.nonzeros));
    log_level(problem, &size, LEADER);
    log_level(problem, &size, FOLLOWER);
    log_class(job, &size);
    printf("Method %s on %d rank%s%s, LPs by %s\n", job->method->name, link_size(link),
           plural(link_size(link)), link_crowded(link) ? " (more than there are cores)" : "",
           lp_engine_name(job->settings->engine, job->settings->simd, problem->rows.count,
                          problem->variables.count, size.nonzeros));
    fflush(stdout);
}

void log_progress(Log *log, const Progress *progress, bool improved) {
    const struct {
        const char *heading;
        int width;
        const char *format;
        double value;
    } columns[] = {
        {"time", 8, "%.1fs", progress->seconds},
        {"nodes", 12, "%.0f", (double)progress->nodes},
        {"open", 9, "%.0f", (double)progress->open},
        {"bound", 17, "%.9g", progress->bound},
        {"incumbent", 17, "%.9g", progress->incumbent},
        {"gap", 10, "%.2f%%", 100 * relative_gap(progress->incumbent, progress->bound)},
        {"busy", 6, "%.0f", progress->busy_ranks},
    };
    if (log->lines++ % LINES_PER_HEADING == 0) {
        printf("\n ");
        for (int c = 0; c < COUNT_OF(columns); c++)
            printf(" %*s", columns[c].width - 1, columns[c].heading);
        putchar('\n');
    }
    putchar(improved ? '*' : ' ');
    for (int c = 0; c < COUNT_OF(columns); c++)
        printf(" %*s", columns[c].width - 1, number_cell(columns[c].format, columns[c].value).text);
    putchar('\n');
    fflush(stdout);
}

static void log_values(const Problem *problem, Level level, const double *values,
                       const char *title) {
    int total = problem_size(problem).variables[level], listed = 0, left_out = 0;
    bool zeros = total <= LIST_ZEROS_UP_TO;
    if (total)
        printf("\n%s of the %s%s\n", title, level_name(level), zeros ? "" : " (others are 0)");
    for (int j = 0; j < problem->variables.count; j++) {
        if (problem->variables.at[j].level != level || (!zeros && values[j] == 0))
            continue;
        if (listed++ < MOST_LISTED)
            printf("  %-18s %.10g\n", problem->variables.at[j].name, values[j] + 0.0);
        else
            left_out++;
    }
    if (left_out)
        printf("  and %d more that are not 0; --json has them all\n", left_out);
}

static void log_status(const Result *result) {
    static const char *const stops[] = {"", ", stopped by the time limit",
                                        ", stopped by the node limit", ", stopped by a signal"};
    printf("\nStatus               %s%s\n", status_name(result->status), stops[result->stopped_by]);
    static const struct {
        Counter counter;
        const char *cause;
    } shortfalls[] = {
        {COUNT_UNRESOLVED, "could not be decided in floating point"},
        {COUNT_BOUNDLESS, "had no bounds for a nonconvex term; bound its variables for a proof"},
        {COUNT_UNPROVEN, "had only a local search"}};
    for (int s = 0; s < COUNT_OF(shortfalls) && result->status <= STATUS_FEASIBLE; s++) {
        int64_t count = result->counters.of[shortfalls[s].counter];
        if (count)
            printf("%20s %" PRId64 " node%s %s\n", "", count, plural(count), shortfalls[s].cause);
    }
}

void log_summary(const Result *result, const Problem *problem) {
    const Solution *solution = &result->solution;
    log_status(result);
    if (solution->point && !solution->ray)
        printf("Objective            %.10g\nFollower's objective %.10g\n", result->objective + 0.0,
               problem_objective(problem, FOLLOWER, solution->point) + 0.0);
    if (isfinite(result->bound))
        printf("Bound                %.10g\n", result->bound + 0.0);
    if (isfinite(relative_gap(result->objective, result->bound)))
        printf("Gap                  %.4f%%\n",
               100 * relative_gap(result->objective, result->bound));
    printf("Nodes                %" PRId64 "\nLP iterations        %" PRId64
           "\nTime                 %.3f s\n",
           result->counters.of[COUNT_NODES], result->counters.of[COUNT_PIVOTS], result->seconds);
    for (int f = 0; result->figures.of[f].name; f++)
        printf("%s %-*s %s\n", result->method, 19 - (int)strlen(result->method),
               result->figures.of[f].name, number_cell("%.10g", result->figures.of[f].value).text);
    for (Level level = LEADER; solution->point && level < LEVEL_COUNT; level++)
        log_values(problem, level, solution->point, "Decisions");
    for (Level level = LEADER; solution->ray && level < LEVEL_COUNT; level++)
        log_values(problem, level, solution->ray, "Unbounded direction");
    fflush(stdout);
}
