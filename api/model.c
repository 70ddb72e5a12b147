// The public functions that build a model piece by piece.
#include "api/handles.h"
#include "io/draft.h"
#include "io/encoding.h"
#include "io/limits.h"
#include "model/classes.h"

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

// Enters it in the table. NULL if it is empty or taken.
static char *claim_name(NameTable *table, const char *given, const char *kind, int number,
                        Error *error) {
    char *name = given ? encoding_clean_copy(given, strlen(given))
                       : unused_name(table, mem_format("%s%d", kind, number + 1));
    bool claimed = (*name && names_add(table, name, number)) ||
                   FAIL_INPUT(error, NULL, 0, "the %s name '%.200s' is empty or taken", kind, name);
    if (claimed)
        return name;
    free(name);
    return NULL;
}

static double as_bound(double value) {
    return fabs(value) >= INFINITE_BOUND ? copysign(INFINITY, value) : value;
}

static bool check_bounds(const Call *call, Error *error) {
    return (call->lower < INFINITE_BOUND && call->upper > -INFINITE_BOUND) ||
           FAIL_INPUT(error, NULL, 0, "no number meets the bounds %g and %g", call->lower,
                      call->upper);
}

static bool check_entry(const Problem *problem, int variable, double value, Error *error) {
    if (variable < 0 || variable >= problem->variables.count)
        return FAIL_INPUT(error, NULL, 0, "a sum names variable %d, but there are %d", variable,
                          problem->variables.count);
    return fabs(value) < INFINITE_BOUND ||
           FAIL_INPUT(error, NULL, 0, "a sum has a number that is NaN or too large");
}

static bool check_sum(const Problem *problem, const stackel_sum *sum, Error *error) {
    if (!sum || sum->terms < 0 || sum->products < 0 || !isfinite(sum->constant) ||
        (sum->terms && (!sum->variable || !sum->coefficient)) ||
        (sum->products && (!sum->first || !sum->second || !sum->weight)))
        return FAIL_INPUT(error, NULL, 0,
                          "a sum needs a finite constant, counts that are not negative, and the "
                          "arrays that they count");
    bool sound = true;
    for (int t = 0; sound && t < sum->terms; t++)
        sound = check_entry(problem, sum->variable[t], sum->coefficient[t], error);
    for (int p = 0; sound && p < sum->products; p++)
        sound = check_entry(problem, sum->first[p], sum->weight[p], error) &&
                check_entry(problem, sum->second[p], sum->weight[p], error);
    return sound;
}

static SplitExpression split_of(const stackel_sum *sum) {
    SplitExpression split = {.constant = sum->constant};
    for (int t = 0; t < sum->terms; t++)
        PUSH(split.terms, (Term){sum->variable[t], sum->coefficient[t]});
    terms_merge(&split.terms);
    for (int p = 0; p < sum->products; p++)
        expression_add_product(&split.nonlinear, sum->weight[p], sum->first[p], sum->second[p]);
    return split;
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

static bool add_row(void *self, Error *error) {
    Call *call = self;
    if (!check_player(call, error) || !check_bounds(call, error) ||
        !check_sum(call->model->draft.problem, call->sum, error))
        return false;
    Draft *draft = &call->model->draft;
    call->number = draft->problem->rows.count;
    char *name = claim_name(&draft->rows, call->name, "row", call->number, error);
    if (!name)
        return false;
    SplitExpression split = split_of(call->sum);
    PUSH(draft->problem->rows, (Row){.name = name,
                                     .level = call->player == STACKEL_LEADER ? LEADER : FOLLOWER,
                                     .follower = call->player == STACKEL_LEADER ? 0 : call->player,
                                     .lower = decimal_sum(as_bound(call->lower), -split.constant),
                                     .upper = decimal_sum(as_bound(call->upper), -split.constant),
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
    if (!check_player(call, error) || !check_sum(call->model->draft.problem, call->sum, error))
        return false;
    bool *is_set = &call->model->has_objective.at[call->player - STACKEL_LEADER];
    if (*is_set)
        return FAIL_INPUT(error, NULL, 0, "player %d already has an objective", call->player);
    *is_set = true;
    SplitExpression split = split_of(call->sum);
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

typedef struct {
    const stackel_model *model;
    stackel_problem **made;
} Building;

static bool build(void *self, Error *error) {
    const Building *building = self;
    if (!building->model || !building->made)
        return FAIL_INPUT(error, NULL, 0, "the model and the problem's address must not be NULL");
    *building->made = NULL;
    if (!admits_followers(building->model->draft.problem, error))
        return false;
    Problem *problem = problem_clone(building->model->draft.problem);
    free(problem->path);
    problem->path = mem_string(building->model->draft.problem->path);
    *building->made = NEW(stackel_problem, 1);
    (*building->made)->model = problem;
    return true;
}

stackel_code stackel_model_build(const stackel_model *model, stackel_problem **problem,
                                 stackel_error *error) {
    return guarded_call(build, &(Building){model, problem}, error);
}
