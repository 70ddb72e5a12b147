#include "io/result_json.h"

#include "io/encoding.h"

#include <jansson.h>
#include <math.h>
#include <string.h>

static const char *const DECISION_KEYS[LEVEL_COUNT] = {"upper_level_decisions",
                                                       "lower_level_decisions"};

static void set(json_t *object, const char *key, json_t *value) {
    if (json_object_set_new(object, key, value) != 0)
        fatal_out_of_memory();
}

// Adding 0 turns -0 into 0.
static json_t *number_or_null(double value) {
    return isfinite(value) ? json_real(value + 0.0) : json_null();
}

// A path, or a message that quotes one, need not be UTF-8.
static json_t *string_or_null(const char *text) {
    if (!text)
        return json_null();
    char *clean = encoding_clean_copy(text, strlen(text));
    json_t *string = json_string(clean);
    free(clean);
    return string;
}

// LEVEL_COUNT stands for both levels.
static json_t *by_variable(const Problem *problem, Level level, const double *values) {
    if (!values)
        return json_null();
    json_t *object = json_object();
    for (int j = 0; j < problem->variables.count; j++)
        if (level == LEVEL_COUNT ||
            (problem->variables.at[j].level == level && !problem->variables.at[j].is_dual))
            set(object, problem->variables.at[j].name, number_or_null(values[j]));
    return object;
}

static json_t *by_follower_row(const Problem *problem, const double *values) {
    if (!values)
        return json_null();
    json_t *object = json_object();
    for (int i = 0; i < problem->rows.count; i++)
        if (problem->rows.at[i].level == FOLLOWER)
            set(object, problem->rows.at[i].name, number_or_null(values[i]));
    return object;
}

static json_t *by_follower(const Problem *problem, const double *point) {
    if (!point)
        return json_null();
    json_t *object = json_object();
    for (int f = 0; f < problem->followers.count; f++)
        set(object, follower_name(problem, f),
            number_or_null(follower_objective_precisely(problem, f, point)));
    return object;
}

static json_t *ray_object(const Problem *problem, const Solution *solution) {
    if (!solution->ray)
        return json_null();
    json_t *object = json_object();
    set(object, "point", by_variable(problem, LEVEL_COUNT, solution->point));
    set(object, "direction", by_variable(problem, LEVEL_COUNT, solution->ray));
    return object;
}

static void set_answer(json_t *root, const Result *result, const Problem *problem) {
    const double *point = result->solution.ray ? NULL : result->solution.point;
    set(root, "name", json_string(problem->name));
    set(root, "bilevel_type", json_string("optimistic"));
    set(root, "status", json_string(status_name(result->status)));
    set(root, "objective_value", number_or_null(result->objective));
    for (Level level = LEADER; level < LEVEL_COUNT; level++)
        set(root, DECISION_KEYS[level], by_variable(problem, level, point));
    set(root, "bound", number_or_null(result->bound));
    set(root, "gap", number_or_null(relative_gap(result->objective, result->bound)));
    set(root, "follower_objective",
        number_or_null(point ? problem_objective_precisely(problem, FOLLOWER, point) : NAN));
    set(root, "follower_objectives", by_follower(problem, point));
    set(root, "follower_duals", by_follower_row(problem, point ? result->solution.duals : NULL));
    set(root, "infeasible_because", string_or_null(infeasibility_text(result->infeasibility)));
    set(root, "unbounded_ray", ray_object(problem, &result->solution));
    set(root, "relaxed", json_string(relax_name(problem->relaxed)));
}

static void set_run(json_t *root, const Result *result) {
    set(root, "stopped_by", string_or_null(stop_reason_name(result->stopped_by)));
    set(root, "unproven_because", string_or_null(unproven_text(result)));
    set(root, "error", string_or_null(*result->failure ? result->failure : NULL));
    set(root, "method", json_string(result->method));
    set(root, "formulation", string_or_null(result->formulation));
    json_t *departures = json_array();
    for (int d = 0; d < result->departures.count; d++)
        if (json_array_append_new(departures, json_string(result->departures.of[d])) != 0)
            fatal_out_of_memory();
    set(root, "departures", departures);
    set(root, "seed", json_integer(result->seed));
    set(root, "ranks", json_integer(result->ranks));
    set(root, "nodes", json_integer(result->counters.of[COUNT_NODES]));
    set(root, "seconds", json_real(result->seconds));
    set(root, "version", json_string(STACKEL_VERSION));
    json_t *counters = json_object();
    for (Counter c = COUNT_NODES + 1; c < NAMED_COUNTERS; c++)
        set(counters, counter_name(c), json_integer(result->counters.of[c]));
    set(counters, "peak_pool_bytes", json_integer(result->peak_pool_bytes));
    set(root, "counters", counters);
    json_t *figures = json_object();
    for (int f = 0; result->figures.of[f].name; f++) {
        double value = result->figures.of[f].value;
        bool whole = fabs(value) < 1e15 && value == floor(value);
        set(figures, result->figures.of[f].name,
            whole ? json_integer((json_int_t)value) : number_or_null(value));
    }
    set(root, "method_counters", figures);
}

static json_t *warning_list(const Warnings *warnings) {
    json_t *list = json_array();
    for (int w = 0; w < warnings->count; w++)
        if (json_array_append_new(list, string_or_null(warnings->at[w])) != 0)
            fatal_out_of_memory();
    return list;
}

static char *finish(json_t *root, const RowLabel *label) {
    if (label) {
        set(root, "instance", string_or_null(label->instance));
        set(root, "group", string_or_null(label->group));
        set(root, "requested_method", string_or_null(label->method));
        set(root, "warnings", warning_list(&label->warnings));
    }
    char *text = json_dumps(root, label ? JSON_COMPACT : JSON_INDENT(2));
    json_decref(root);
    if (!text)
        fatal_out_of_memory();
    return text;
}

char *result_to_json(const Result *result, const Problem *problem, const RowLabel *label) {
    json_t *root = json_object();
    set_answer(root, result, problem);
    set_run(root, result);
    return finish(root, label);
}

char *error_to_json(const RowLabel *label, const char *name, Relax relaxed, const char *cause) {
    json_t *root = json_object();
    set(root, "name", string_or_null(name));
    set(root, "bilevel_type", json_string("optimistic"));
    set(root, "status", json_string("error"));
    set(root, "objective_value", json_null());
    for (Level level = LEADER; level < LEVEL_COUNT; level++)
        set(root, DECISION_KEYS[level], json_null());
    set(root, "relaxed", json_string(relax_name(relaxed)));
    set(root, "error", string_or_null(cause));
    set(root, "method", string_or_null(label->method));
    set(root, "version", json_string(STACKEL_VERSION));
    return finish(root, label);
}

typedef struct {
    Text text;
    const Problem *problem;
    NameTable variables;
} ClaimReader;

static bool read_values(ClaimReader *reader, json_t *parent, const char *key, double *values) {
    json_t *object = json_object_get(parent, key);
    if (!json_is_object(object))
        return TEXT_FAIL(&reader->text, "'%s' must map names to values", key);
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        const char *name = json_object_iter_key(at);
        int index;
        if (!text_find(&reader->text, &reader->variables, "variable", name, &index))
            return false;
        if (!json_is_number(json_object_iter_value(at)))
            return TEXT_FAIL(&reader->text, "the value of '%s' is not a number", name);
        if (!isnan(values[index]))
            return TEXT_FAIL(&reader->text, "'%s' has two values", name);
        values[index] = json_number_value(json_object_iter_value(at));
    }
    return true;
}

// The multipliers that the leader's value rests on.
static void read_duals(const Problem *problem, json_t *duals, double *values) {
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        json_t *value = variable->is_dual
                            ? json_object_get(duals, problem->rows.at[variable->dual_row].name)
                            : NULL;
        if (json_is_number(value))
            values[j] = json_number_value(value);
    }
}

// Gathers one value for every variable from the objects under `keys`.
static bool read_vector(ClaimReader *reader, json_t *parent, const char *const *keys, int key_count,
                        double **vector) {
    const Problem *problem = reader->problem;
    double *values = *vector = NEW(double, problem->variables.count);
    for (int j = 0; j < problem->variables.count; j++)
        values[j] = NAN;
    for (int k = 0; k < key_count; k++)
        if (!read_values(reader, parent, keys[k], values))
            return false;
    read_duals(problem, json_object_get(parent, "follower_duals"), values);
    for (int j = 0; j < problem->variables.count; j++)
        if (isnan(values[j]))
            return TEXT_FAIL(&reader->text, "the variable '%s' has no value",
                             problem->variables.at[j].name);
    return true;
}

static bool read_claim(ClaimReader *reader, json_t *root, Claim *claim) {
    static const char *const ray_keys[] = {"point", "direction"};
    json_t *ray = json_object_get(root, "unbounded_ray");
    json_t *objective = json_object_get(root, "objective_value");
    if (json_is_object(ray))
        return read_vector(reader, ray, ray_keys, 1, &claim->solution.point) &&
               read_vector(reader, ray, ray_keys + 1, 1, &claim->solution.ray);
    if (!json_is_number(objective) && !json_is_null(objective))
        return TEXT_FAIL(&reader->text,
                         "this is not a result: it has no numeric 'objective_value'");
    if (json_is_null(objective))
        return true;
    claim->objective = json_number_value(objective);
    return read_vector(reader, root, DECISION_KEYS, LEVEL_COUNT, &claim->solution.point);
}

bool claim_parse(const Text *text, const Problem *problem, Claim *claim) {
    *claim = (Claim){.objective = NAN};
    ClaimReader reader = {.text = *text, .problem = problem};
    for (int j = 0; j < problem->variables.count; j++)
        names_add(&reader.variables, problem->variables.at[j].name, j);
    json_error_t fault;
    json_t *root =
        json_loads(reader.text.data, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &fault);
    bool read =
        root ? read_claim(&reader, root, claim)
             : FAIL_INPUT(text->error, text->path, fault.line, "invalid JSON: %s", fault.text);
    claim->solution.duals = NEW(double, problem->rows.count);
    if (!read)
        solution_free(&claim->solution);
    json_decref(root);
    names_free(&reader.variables);
    return read;
}

bool claim_read(const char *path, const Problem *problem, Claim *claim, Error *error) {
    Text text;
    bool read = text_open(&text, path, NULL, error) && claim_parse(&text, problem, claim);
    text_close(&text);
    return read;
}
