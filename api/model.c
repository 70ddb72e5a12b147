// The public functions that build a model piece by piece.
#include "api/handles.h"
#include "api/sums.h"
#include "io/draft.h"
#include "io/encoding.h"
#include "io/limits.h"

#include <math.h>
#include <string.h>

struct stackel_model {
    Draft draft;
    NameTable follower_names;
    int followers;            // added so far; the problem always has one
    LIST(bool) has_objective; // by player, the leader first
};

// The arguments of one call.
typedef struct {
    stackel_model *model;
    int player, row;
    const char *name;
    double lower, upper;
    bool flag;
    const stackel_sum *sum;
    int number; // of what was added
} Call;

static stackel_code run(bool (*action)(void *self, Error *error), Call call, int *number,
                        stackel_error *error) {
    stackel_code code = guarded_call(action, &call, error);
    if (code == STACKEL_OK && number)
        *number = call.number;
    return code;
}

static bool create(void *self, Error *error) {
    (void)error;
    stackel_model *model = NEW(stackel_model, 1);
    model->draft = draft_new("model");
    model->draft.problem->name = mem_string("model");
    PUSH(model->has_objective, false);
    *(stackel_model **)self = model;
    return true;
}

stackel_model *stackel_model_new(void) {
    stackel_model *model = NULL;
    guarded_call(create, (void *)&model, NULL);
    return model;
}

void stackel_model_free(stackel_model *model) {
    if (!model)
        return;
    draft_finish(&model->draft, false);
    names_free(&model->follower_names);
    free(model->has_objective.at);
    free(model);
}

static bool check_player(const Call *call, Error *error) {
    if (!call->model)
        return FAIL_INPUT(error, NULL, 0, "the model must not be NULL");
    return (call->player >= STACKEL_LEADER && call->player < call->model->followers) ||
           FAIL_INPUT(error, NULL, 0, "there is no follower %d; the model has %d", call->player,
                      call->model->followers);
}

// A model must be fit to be written to a file.
static bool check_name(const char *name, const char *kind, Error *error) {
    bool printable = *name;
    for (const char *at = name; *at; at++)
        printable = printable && (unsigned char)*at >= ' ' && *at != '\x7f';
    return (printable && strlen(name) <= MAX_NAME_BYTES) ||
           FAIL_INPUT(error, NULL, 0,
                      "a %s's name must have 1 to %d bytes and no control character, unlike "
                      "'%.200s'",
                      kind, MAX_NAME_BYTES, name);
}

// Enters it in the table. NULL if it is unfit or taken.
static char *claim_name(NameTable *table, const char *given, const char *kind, int number,
                        Error *error) {
    char *name = given ? encoding_clean_copy(given, strlen(given))
                       : unused_name(table, mem_format("%s%d", kind, number + 1));
    if (check_name(name, kind, error) &&
        (names_add(table, name, number) ||
         FAIL_INPUT(error, NULL, 0, "the %s name '%.200s' is taken", kind, name)))
        return name;
    free(name);
    return NULL;
}

static bool set_name(void *self, Error *error) {
    const Call *call = self;
    const char *name = call->name ? call->name : "";
    if (!check_player(call, error) || !check_name(name, "model", error))
        return false;
    Problem *problem = call->model->draft.problem;
    free(problem->name);
    free(problem->path);
    problem->name = encoding_clean_copy(name, strlen(name));
    problem->path = mem_string(problem->name);
    return true;
}

stackel_code stackel_model_set_name(stackel_model *model, const char *name, stackel_error *error) {
    return run(set_name, (Call){model, STACKEL_LEADER, .name = name}, NULL, error);
}

static double as_bound(double value) {
    return fabs(value) >= INFINITE_BOUND ? copysign(INFINITY, value) : value;
}

static bool check_bounds(const Call *call, Error *error) {
    return (call->lower < INFINITE_BOUND && call->upper > -INFINITE_BOUND) ||
           FAIL_INPUT(error, NULL, 0, "no number meets the bounds %g and %g", call->lower,
                      call->upper);
}

static bool add_follower(void *self, Error *error) {
    Call *call = self;
    if (!check_player(call, error))
        return false;
    stackel_model *model = call->model;
    call->number = model->followers;
    char *name = claim_name(&model->follower_names, call->name, "follower", call->number, error);
    if (!name)
        return false;
    if (model->followers++)
        PUSH(model->draft.problem->followers, (Follower){.objective.sense = MINIMIZE});
    model->draft.problem->followers.at[call->number].name = name;
    PUSH(model->has_objective, false);
    return true;
}

stackel_code stackel_model_add_follower(stackel_model *model, const char *name, int *follower,
                                        stackel_error *error) {
    return run(add_follower, (Call){model, STACKEL_LEADER, .name = name}, follower, error);
}

static bool add_variable(void *self, Error *error) {
    Call *call = self;
    if (!check_player(call, error) || !check_bounds(call, error))
        return false;
    Draft *draft = &call->model->draft;
    call->number = draft->problem->variables.count;
    char *name = claim_name(&draft->variables, call->name, "variable", call->number, error);
    if (name)
        PUSH(draft->problem->variables,
             (Variable){.name = name,
                        .level = call->player == STACKEL_LEADER ? LEADER : FOLLOWER,
                        .follower = call->player == STACKEL_LEADER ? 0 : call->player,
                        .integer = call->flag,
                        .lower = as_bound(call->lower),
                        .upper = as_bound(call->upper)});
    return name;
}

stackel_code stackel_model_add_variable(stackel_model *model, int player, const char *name,
                                        double lower, double upper, int is_integer, int *variable,
                                        stackel_error *error) {
    Call call = {model, player, .name = name, .lower = lower, .upper = upper, .flag = is_integer};
    return run(add_variable, call, variable, error);
}

static double bound_less(double bound, const SplitExpression *split) {
    return as_bound(sum_value(sum_minus(sum_of(as_bound(bound)), split->unrounded)));
}

static bool add_row(void *self, Error *error) {
    Call *call = self;
    SplitExpression split;
    if (!check_player(call, error) || !check_bounds(call, error) ||
        !sum_split(call->sum, call->model->draft.problem, &split, error))
        return false;
    Draft *draft = &call->model->draft;
    call->number = draft->problem->rows.count;
    call->lower = bound_less(call->lower, &split);
    call->upper = bound_less(call->upper, &split);
    char *name = check_bounds(call, error)
                     ? claim_name(&draft->rows, call->name, "row", call->number, error)
                     : NULL;
    if (!name) {
        free(split.terms.at);
        free(split.nonlinear.at);
        return false;
    }
    PUSH(draft->problem->rows, (Row){.name = name,
                                     .level = call->player == STACKEL_LEADER ? LEADER : FOLLOWER,
                                     .follower = call->player == STACKEL_LEADER ? 0 : call->player,
                                     .lower = call->lower,
                                     .upper = call->upper,
                                     .terms = split.terms,
                                     .nonlinear = split.nonlinear});
    return true;
}

stackel_code stackel_model_add_row(stackel_model *model, int player, const char *name, double lower,
                                   const stackel_sum *sum, double upper, int *row,
                                   stackel_error *error) {
    Call call = {model, player, .name = name, .lower = lower, .upper = upper, .sum = sum};
    return run(add_row, call, row, error);
}

static bool find_dual(void *self, Error *error) {
    Call *call = self;
    if (!check_player(call, error))
        return false;
    Draft *draft = &call->model->draft;
    const Problem *problem = draft->problem;
    if (call->row < 0 || call->row >= problem->rows.count ||
        problem->rows.at[call->row].level != FOLLOWER)
        return FAIL_INPUT(error, NULL, 0, "row %d is no follower's, so it has no dual", call->row);
    call->number = draft_dual(draft, &(Text){0}, problem->rows.at[call->row].name);
    problem->variables.at[call->number].dual_row = call->row;
    names_add(&draft->variables, problem->variables.at[call->number].name, call->number);
    return true;
}

stackel_code stackel_model_dual(stackel_model *model, int row, int *variable,
                                stackel_error *error) {
    return run(find_dual, (Call){model, STACKEL_LEADER, .row = row}, variable, error);
}

static bool set_objective(void *self, Error *error) {
    const Call *call = self;
    if (!check_player(call, error))
        return false;
    bool *is_set = &call->model->has_objective.at[call->player - STACKEL_LEADER];
    if (*is_set)
        return FAIL_INPUT(error, NULL, 0, "player %d already has an objective", call->player);
    SplitExpression split;
    if (!sum_split(call->sum, call->model->draft.problem, &split, error))
        return false;
    *is_set = true;
    Sense sense = call->flag ? MAXIMIZE : MINIMIZE;
    if (call->player == STACKEL_LEADER)
        leader_set_objective(call->model->draft.problem, sense, &split);
    else
        follower_set_objective(call->model->draft.problem, call->player, sense, &split);
    free(split.terms.at);
    free(split.nonlinear.at);
    return true;
}

stackel_code stackel_model_set_objective(stackel_model *model, int player, int maximizes,
                                         const stackel_sum *sum, stackel_error *error) {
    return run(set_objective, (Call){model, player, .flag = maximizes, .sum = sum}, NULL, error);
}

stackel_code stackel_model_build(const stackel_model *model, const stackel_options *options,
                                 stackel_problem **problem, stackel_error *error) {
    return stackel_problem_relax(model ? &(stackel_problem){.model = model->draft.problem} : NULL,
                                 options, problem, error);
}
