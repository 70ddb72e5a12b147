// The public functions that make and inspect a problem.
#include "api/handles.h"
#include "io/draft.h"
#include "io/encoding.h"
#include "io/limits.h"
#include "io/write.h"
#include "model/classes.h"

#include <math.h>
#include <string.h>

typedef struct {
    const stackel_arrays *arrays;
    const char *path;
    const stackel_options *options;
    stackel_problem **made;
    const stackel_problem *source;
    bool kkt;
} Making;

static double entry_or(const double *array, int index, double otherwise) {
    double value = array ? array[index] : otherwise;
    return fabs(value) >= INFINITE_BOUND ? copysign(INFINITY, value) : value;
}

static bool are_bounds(double lower, double upper) {
    return lower < INFINITY && upper > -INFINITY;
}

static bool add_variable(Draft *draft, const stackel_arrays *arrays, int j, Error *error) {
    bool leads = j < arrays->leader_variables;
    const char *given = arrays->names ? arrays->names[j] : NULL;
    Variable variable = {
        .name = given ? encoding_clean_copy(given, strlen(given))
                      : mem_format("%c%d", leads ? 'x' : 'y',
                                   j + 1 - (leads ? 0 : arrays->leader_variables)),
        .level = leads ? LEADER : FOLLOWER,
        .integer = arrays->is_integer && arrays->is_integer[j],
        .lower = entry_or(arrays->lower, j, 0),
        .upper = entry_or(arrays->upper, j, INFINITY),
        .cost = {entry_or(arrays->leader_cost, j, 0), entry_or(arrays->follower_cost, j, 0)}};
    PUSH(draft->problem->variables, variable);
    if (!names_add(&draft->variables, variable.name, j))
        return FAIL_INPUT(error, NULL, 0, "variable %d repeats the name '%.200s'", j,
                          variable.name);
    if (!isfinite(variable.cost[LEADER] + variable.cost[FOLLOWER]))
        return FAIL_INPUT(error, NULL, 0, "variable %d has a cost that is NaN or too large", j);
    return are_bounds(variable.lower, variable.upper) ||
           FAIL_INPUT(error, NULL, 0, "variable %d has a bound that no number meets", j);
}

static bool add_row(Problem *problem, const stackel_arrays *arrays, int i, Error *error) {
    PUSH(problem->rows, (Row){.level = i < arrays->leader_rows ? LEADER : FOLLOWER,
                              .lower = entry_or(arrays->row_lower, i, -INFINITY),
                              .upper = entry_or(arrays->row_upper, i, INFINITY)});
    Row *row = &problem->rows.at[i];
    int start = arrays->row_start[i], end = arrays->row_start[i + 1];
    if (start < 0 || end < start ||
        (end > start && (!arrays->entry_variable || !arrays->entry_value)))
        return FAIL_INPUT(error, NULL, 0,
                          "row %d: row_start must rise from 0, and the entries must not be NULL",
                          i);
    for (int e = start; e < end; e++) {
        Term term = {arrays->entry_variable[e], entry_or(arrays->entry_value, e, 0)};
        if (term.variable < 0 || term.variable >= problem->variables.count)
            return FAIL_INPUT(error, NULL, 0, "row %d names variable %d, but there are %d", i,
                              term.variable, problem->variables.count);
        if (!isfinite(term.coefficient))
            return FAIL_INPUT(error, NULL, 0, "row %d has an entry that is NaN or too large", i);
        PUSH(row->terms, term);
    }
    terms_merge(&row->terms);
    return are_bounds(row->lower, row->upper) ||
           FAIL_INPUT(error, NULL, 0, "row %d has a bound that no number meets", i);
}

static bool check_counts(const stackel_arrays *arrays, Error *error) {
    const int counts[] = {arrays->leader_variables, arrays->follower_variables, arrays->leader_rows,
                          arrays->follower_rows};
    for (int c = 0; c < COUNT_OF(counts); c++)
        if (counts[c] < 0 || counts[c] > INT32_MAX / 8)
            return FAIL_INPUT(error, NULL, 0, "a count of variables or rows is %d", counts[c]);
    if (!arrays->row_start && arrays->leader_rows + arrays->follower_rows)
        return FAIL_INPUT(error, NULL, 0, "there are rows, but row_start is NULL");
    return isfinite(arrays->leader_constant) ||
           FAIL_INPUT(error, NULL, 0, "leader_constant is not finite");
}

static bool hand_over(Problem *model, stackel_problem **made) {
    if (model) {
        *made = NEW(stackel_problem, 1);
        (*made)->model = model;
    }
    return model;
}

static bool build(void *self, Error *error) {
    const Making *making = self;
    const stackel_arrays *arrays = making->arrays;
    if (!arrays || !making->made)
        return FAIL_INPUT(error, NULL, 0, "the arrays and the problem's address must not be NULL");
    *making->made = NULL;
    Draft draft = draft_new("problem");
    Problem *problem = draft.problem;
    problem->name = mem_string("problem");
    problem->objective = (Objective){.sense = arrays->leader_maximizes ? MAXIMIZE : MINIMIZE,
                                     .constant = arrays->leader_constant};
    level_objective(problem, FOLLOWER)->sense = arrays->follower_maximizes ? MAXIMIZE : MINIMIZE;
    bool sound = check_counts(arrays, error);
    for (int j = 0; sound && j < arrays->leader_variables + arrays->follower_variables; j++)
        sound = add_variable(&draft, arrays, j, error);
    for (int i = 0; sound && i < arrays->leader_rows + arrays->follower_rows; i++)
        sound = add_row(problem, arrays, i, error);
    draft_name_rows(&draft, "row");
    sound = sound && admits_followers(problem, error);
    return hand_over(draft_finish(&draft, sound), making->made);
}

stackel_code stackel_problem_new(const stackel_arrays *arrays, stackel_problem **problem,
                                 stackel_error *error) {
    return guarded_call(build, &(Making){.arrays = arrays, .made = problem}, error);
}

// Frees them too.
static void pass_on(Warnings *warnings, const stackel_options *options) {
    for (int w = 0; options && options->callbacks.warning && w < warnings->count; w++)
        options->callbacks.warning(options->callbacks.user, warnings->at[w]);
    warnings_free(warnings);
}

static bool read_file(void *self, Error *error) {
    const Making *making = self;
    if (!making->path || !making->made)
        return FAIL_INPUT(error, NULL, 0, "the path and the problem's address must not be NULL");
    *making->made = NULL;
    stackel_options options = making->options ? *making->options : options_default();
    options.source.path = making->path;
    Warnings warnings = {0};
    Problem *model = read_problem(&options.source, &warnings, error);
    pass_on(&warnings, &options);
    return hand_over(model, making->made);
}

stackel_code stackel_problem_read(const char *path, const stackel_options *options,
                                  stackel_problem **problem, stackel_error *error) {
    return guarded_call(read_file, &(Making){.path = path, .options = options, .made = problem},
                        error);
}

static bool relax(void *self, Error *error) {
    const Making *making = self;
    if (!making->source || !making->made)
        return FAIL_INPUT(error, NULL, 0, "the source and the problem's address must not be NULL");
    *making->made = NULL;
    const Problem *source = making->source->model;
    if (making->source->external.evaluate)
        return FAIL_INPUT(error, NULL, 0, "relax a problem before it gets a callback");
    Problem *copy = problem_clone(source);
    free(copy->path);
    copy->path = mem_string(source->path);
    Relax asked = making->options ? making->options->source.relaxation : RELAX_NONE;
    problem_relax(copy, asked > source->relaxed ? asked : source->relaxed);
    if (admits_followers(copy, error))
        return hand_over(copy, making->made);
    problem_free(copy);
    return false;
}

stackel_code stackel_problem_relax(const stackel_problem *problem, const stackel_options *options,
                                   stackel_problem **relaxed, stackel_error *error) {
    return guarded_call(relax, &(Making){.source = problem, .options = options, .made = relaxed},
                        error);
}

static bool write_file(void *self, Error *error) {
    const Making *making = self;
    if (!making->source || !making->path)
        return FAIL_INPUT(error, NULL, 0, "the problem and the path must not be NULL");
    if (making->source->external.evaluate)
        return FAIL_INPUT(error, NULL, 0, "no file can hold an objective from a callback");
    Warnings warnings = {0};
    bool written =
        write_problem(making->source->model, making->path, making->kkt, &warnings, error);
    pass_on(&warnings, making->options);
    return written;
}

stackel_code stackel_problem_write(const stackel_problem *problem, const char *path, int kkt,
                                   const stackel_options *options, stackel_error *error) {
    Making making = {.source = problem, .path = path, .options = options, .kkt = kkt};
    return guarded_call(write_file, &making, error);
}

void stackel_problem_free(stackel_problem *problem) {
    if (problem)
        problem_free(problem->model);
    free(problem);
}

typedef struct {
    stackel_problem *problem;
    External external;
} Attachment;

static bool attach(void *self, Error *error) {
    const Attachment *attachment = self;
    stackel_problem *problem = attachment->problem;
    if (!problem || !attachment->external.evaluate)
        return FAIL_INPUT(error, NULL, 0, "the problem and the function must not be NULL");
    if (!follower_is_plain(problem->model))
        return FAIL_INPUT(error, NULL, 0,
                          "an objective from a callback needs one continuous follower with linear "
                          "rows and constant costs, and no dual()");
    problem->external = attachment->external;
    problem->model->objective.nonlinear.count = 0;
    expression_external(&problem->model->objective.nonlinear, &problem->external);
    return true;
}

stackel_code stackel_problem_set_objective(stackel_problem *problem, stackel_objective *function,
                                           void *user, stackel_error *error) {
    return guarded_call(
        attach, &(Attachment){problem, {function, user, stackel_problem_variables(problem)}},
        error);
}

int stackel_problem_variables(const stackel_problem *problem) {
    return problem ? problem->model->variables.count : 0;
}

int stackel_problem_rows(const stackel_problem *problem) {
    return problem ? problem->model->rows.count : 0;
}

const char *stackel_problem_variable_name(const stackel_problem *problem, int variable) {
    return variable >= 0 && variable < stackel_problem_variables(problem)
               ? problem->model->variables.at[variable].name
               : NULL;
}

const char *stackel_problem_row_name(const stackel_problem *problem, int row) {
    return row >= 0 && row < stackel_problem_rows(problem) ? problem->model->rows.at[row].name
                                                           : NULL;
}
