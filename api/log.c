#include "api/log.h"

#include "lp/lp.h"
#include "master/hierarchy.h"
#include "model/gradient.h"
#include "model/squares.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { LINES_PER_HEADING = 25, MOST_LISTED = 200, LIST_ZEROS_UP_TO = 20 };

typedef struct {
    char text[40];
} Cell;

static const double LINE_INTERVAL = 1, IMPROVEMENT_INTERVAL = 0.1;

PRINTF_LIKE(2, 3) static void put(Log *log, const char *format, ...) {
    char text[4096];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    bytes_put_raw(&log->pending, text, strlen(text));
}

static void flush(Log *log) {
    *bytes_extend(&log->pending, 1) = 0;
    log->write(log->user, (const char *)log->pending.data);
    free(log->pending.data);
    log->pending = (Bytes){0};
}

static Cell number_cell(const char *format, double value) {
    Cell cell = {"-"};
    if (isfinite(value))
        snprintf(cell.text, sizeof cell.text, format, value + 0.0);
    return cell;
}

static const char *plural(int64_t count) {
    return count == 1 ? "" : "s";
}

static const char *sense_verb(const Objective *objective) {
    return objective->sense == MINIMIZE ? "minimises" : "maximises";
}

static void log_level(Log *log, const Problem *problem, const ProblemSize *size, Level level) {
    int integers = 0;
    for (int j = 0; j < problem->variables.count; j++)
        integers += problem->variables.at[j].level == level && problem->variables.at[j].integer;
    if (level == FOLLOWER && problem->followers.count > 1)
        put(log, "  followers %d, with", problem->followers.count);
    else
        put(log, "  %-9s %s,", level_name(level), sense_verb(level_objective(problem, level)));
    put(log, " %d variable%s", size->variables[level], plural(size->variables[level]));
    if (integers)
        put(log, " (%d integer)", integers);
    put(log, ", %d row%s", size->rows[level], plural(size->rows[level]));
    if (level == LEADER && size->duals)
        put(log, ", %d dual%s", size->duals, plural(size->duals));
    put(log, "\n");
}

static void log_priced_class(Log *log, const Problem *problem) {
    Polynomial objective = leader_polynomial(problem);
    bool convex = monomials_are_convex(&objective, problem->variables.count);
    ObjectiveClass kind = objective.monomials.count ? CLASS_CONVEX : CLASS_LINEAR;
    put(log, "  objective %s: the global optimum can be proven%s\n",
        objective_class_name(convex ? kind : CLASS_QUADRATIC),
        convex ? "" : " if duality removes its products, or the rows bound their factors");
    polynomial_free(&objective);
}

static void log_class(Log *log, const Job *job, const ProblemSize *size) {
    if (conditions_move(job->problem)) {
        log_priced_class(log, job->problem);
        return;
    }
    ObjectiveClass kind = objective_class(job->problem);
    const char *promise = "the global optimum can be proven";
    if (kind == CLASS_GENERAL || size->nonlinear_rows)
        promise = "local solves give a verified point, in general without a proof";
    else if (job->method->is_heuristic)
        promise = "a heuristic gives a verified point, in general without a proof";
    else if (kind == CLASS_PRODUCT || kind == CLASS_QUADRATIC)
        promise = "the global optimum can be proven if the rows bound its factors";
    put(log, "  objective %s", objective_class_name(kind));
    if (size->nonlinear_rows)
        put(log, ", with %d nonlinear row%s", size->nonlinear_rows, plural(size->nonlinear_rows));
    put(log, ": %s\n", promise);
}

void log_start(Log *log, const Job *job, const Link *link) {
    if (!log->write)
        return;
    const Problem *problem = job->problem, *searched = job_searched_problem(job);
    ProblemSize size = problem_size(problem);
    put(log, "Stackel %s\nProblem %s, %" PRId64 " nonzero%s\n", STACKEL_VERSION, problem->name,
        size.nonzeros, plural(size.nonzeros));
    log_level(log, problem, &size, LEADER);
    log_level(log, problem, &size, FOLLOWER);
    log_class(log, job, &size);
    if (searched->variables.count < problem->variables.count ||
        searched->rows.count < problem->rows.count)
        put(log, "Presolve leaves %d variable%s and %d row%s\n", searched->variables.count,
            plural(searched->variables.count), searched->rows.count, plural(searched->rows.count));
    if (job->findings)
        put(log, "Structure: %s\n", job->findings);
    put(log, "Formulation %s\n", formulation_choice_name(job->settings->formulation));
    put(log, "Method %s on %d rank%s%s, LPs by %s, %.0f MiB for waiting nodes\n%s",
        method_name(job->method), link_size(link), plural(link_size(link)),
        link && link_placement(link)->crowded ? " (more than there are cores)" : "",
        lp_engine_name(job->settings, searched->rows.count, searched->variables.count,
                       problem_size(searched).nonzeros),
        job->settings->memory_limit / (1 << 20), link_placement_text(link));
    Hierarchy hierarchy = hierarchy_of(job, link_size(link), MASTER_RANK);
    if (hierarchy.ranks_per_worker > 1)
        put(log, "The ranks form %d teams of up to %d, each with a sub-master\n",
            hierarchy.workers - 1, hierarchy.ranks_per_worker);
    flush(log);
}

static void show_progress(Log *log) {
    const Progress *progress = &log->latest;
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
        put(log, "\n ");
        for (int c = 0; c < COUNT_OF(columns); c++)
            put(log, " %*s", columns[c].width - 1, columns[c].heading);
        put(log, "\n");
    }
    put(log, "%c", log->improved ? '*' : ' ');
    for (int c = 0; c < COUNT_OF(columns); c++)
        put(log, " %*s", columns[c].width - 1,
            number_cell(columns[c].format, columns[c].value).text);
    put(log, "\n");
    flush(log);
    log->shown_at = progress->seconds;
    log->unshown = log->improved = false;
}

void log_progress(Log *log, const Progress *progress, bool improved) {
    log->latest = *progress;
    log->unshown = true;
    log->improved |= improved;
    double due = log->improved ? (log->lines ? log->shown_at + IMPROVEMENT_INTERVAL : 0)
                               : log->shown_at + LINE_INTERVAL;
    if (log->write && progress->seconds >= due)
        show_progress(log);
}

static void log_values(Log *log, const Problem *problem, Level level, const double *values,
                       const char *title) {
    int total = problem_size(problem).variables[level], listed = 0, left_out = 0;
    bool zeros = total <= LIST_ZEROS_UP_TO;
    if (total)
        put(log, "\n%s of the %s%s%s\n", title, level_name(level),
            plural(level == FOLLOWER ? problem->followers.count : 1),
            zeros ? "" : " (others are 0)");
    for (int j = 0; j < problem->variables.count; j++) {
        if (problem->variables.at[j].level != level || (!zeros && values[j] == 0))
            continue;
        if (listed++ < MOST_LISTED)
            put(log, "  %-18s %.10g\n", problem->variables.at[j].name, values[j] + 0.0);
        else
            left_out++;
    }
    if (left_out)
        put(log, "  and %d more that are not 0; --json has them all\n", left_out);
}

static void log_status(Log *log, const Result *result) {
    static const char *const stops[] = {"",
                                        ", stopped by the time limit",
                                        ", stopped by the node limit",
                                        ", stopped by a signal",
                                        ", stopped for lack of memory",
                                        ", stopped by an error"};
    put(log, "\nStatus               %s%s\n", status_name(result->status),
        stops[result->stopped_by]);
    if (result->infeasibility)
        put(log, "Reason               %s\n", infeasibility_text(result->infeasibility));
    if (unproven_text(result) && !result->stopped_by)
        put(log, "Reason               %s\n", unproven_text(result));
}

static void log_relaxation(Log *log, Relax relaxed) {
    if (relaxed != RELAX_NONE)
        put(log,
            "Relaxed              %s: this is the result with %s integer variables continuous\n",
            relax_name(relaxed), relaxed == RELAX_ALL ? "all" : "the follower's");
}

static void log_departures(Log *log, const Departures *departures) {
    for (int d = 0; d < departures->count; d++)
        put(log, "%s%s%s", d ? "" : "Beyond the paper     ", departures->of[d],
            d + 1 < departures->count ? ", " : "\n");
}

static void log_objectives(Log *log, const Result *result, const Problem *problem) {
    const double *point = result->solution.point;
    int followers = problem->followers.count;
    put(log, "Objective            %.10g\n%-20s %.10g\n", result->objective + 0.0,
        followers > 1 ? "Followers' total" : "Follower's objective",
        problem_objective_precisely(problem, FOLLOWER, point) + 0.0);
    for (int f = 0; followers > 1 && followers <= LIST_ZEROS_UP_TO && f < followers; f++)
        put(log, "  %-18s %.10g\n", follower_name(problem, f),
            follower_objective_precisely(problem, f, point) + 0.0);
}

void log_summary(Log *log, const Result *result, const Problem *problem) {
    const Solution *solution = &result->solution;
    if (!log->write)
        return;
    if (log->unshown)
        show_progress(log);
    log_status(log, result);
    log_relaxation(log, problem->relaxed);
    log_departures(log, &result->departures);
    if (solution->point && !solution->ray)
        log_objectives(log, result, problem);
    if (isfinite(result->bound))
        put(log, "Bound                %.10g\n", result->bound + 0.0);
    if (isfinite(relative_gap(result->objective, result->bound)))
        put(log, "Gap                  %.4f%%\n",
            100 * relative_gap(result->objective, result->bound));
    put(log,
        "Nodes                %" PRId64 "\nLP iterations        %" PRId64
        "\nTime                 %.3f s\n",
        result->counters.of[COUNT_NODES], result->counters.of[COUNT_PIVOTS], result->seconds);
    for (int f = 0; result->figures.of[f].name; f++)
        put(log, "%s %-*s %s\n", result->method, 19 - (int)strlen(result->method),
            result->figures.of[f].name, number_cell("%.10g", result->figures.of[f].value).text);
    for (Level level = LEADER; solution->point && level < LEVEL_COUNT; level++)
        log_values(log, problem, level, solution->point, "Decisions");
    for (Level level = LEADER; solution->ray && level < LEVEL_COUNT; level++)
        log_values(log, problem, level, solution->ray, "Unbounded direction");
    flush(log);
}
