#include "sweep/trial.h"

#include "base/clock.h"
#include "io/paths.h"

typedef struct {
    const Trial *trial;
    RowLabel label;
    Problem *problem;
    Unfinished *rest;
    char *row;
    bool was_cancelled, ran;
    Error error;
} Attempt;

static bool cancelled(void *self) {
    Attempt *attempt = self;
    attempt->was_cancelled =
        attempt->was_cancelled || attempt->trial->cancelled(attempt->trial->user);
    return attempt->was_cancelled;
}

static void keep_state(void *self, const Bytes *checkpoint) {
    Attempt *attempt = self;
    if (attempt->was_cancelled)
        bytes_put_raw(&attempt->rest->checkpoint, checkpoint->data, checkpoint->size);
}

static void finished(void *self, const Result *result) {
    Attempt *attempt = self;
    attempt->rest->seconds = result->seconds;
    attempt->rest->nodes = result->counters.of[COUNT_NODES];
    if (result->stopped_by != STOP_SIGNAL)
        attempt->row = result_to_json(result, attempt->problem, &attempt->label);
}

static Problem *load(const Item *item, Warnings *warnings, Error *error) {
    double optimum;
    if (!item->path)
        return generate_problem(&item->recipe, &optimum);
    return read_problem(&(ProblemSource){item->path, NULL, item->relaxation}, warnings, error);
}

static void attempt_trial(void *self) {
    Attempt *attempt = self;
    const Trial *trial = attempt->trial;
    Request request = {.settings = trial->settings,
                       .link = trial->link,
                       .started = clock_now(),
                       .cancelled = cancelled,
                       .user = attempt,
                       .save = trial->link ? NULL : keep_state,
                       .saves_only_if_stopped = true,
                       .finished = finished};
    request.settings.method = trial->item.method;
    if (trial->from) {
        request.resume = trial->from->checkpoint.size ? &trial->from->checkpoint : NULL;
        request.resume_path = attempt->label.instance;
        request.started -= trial->from->seconds;
        request.settings.node_limit -= trial->from->nodes;
    }
    request.problem = attempt->problem =
        load(&trial->item, &attempt->label.warnings, &attempt->error);
    Result result;
    attempt->ran = attempt->problem && solve_as_master(&request, &result, &attempt->error);
    if (attempt->ran)
        solution_free(&result.solution);
}

char *trial_run(const Trial *trial, Unfinished *rest) {
    char *instance = item_instance(&trial->item), *group = item_group(&trial->item);
    Attempt attempt = {.trial = trial,
                       .label = {instance, group, method_choice_name(trial->item.method), {0}},
                       .rest = rest};
    *rest = (Unfinished){0};
    if (!run_guarded(attempt_trial, &attempt, &attempt.error) || !attempt.ran) {
        char *name = trial->item.path ? path_stem(instance) : mem_string(instance);
        attempt.row =
            error_to_json(&attempt.label, name, trial->item.relaxation, attempt.error.text);
        free(name);
    }
    if (attempt.row) {
        free(rest->checkpoint.data);
        *rest = (Unfinished){0};
    }
    problem_free(attempt.problem);
    warnings_free(&attempt.label.warnings);
    free(instance);
    free(group);
    return attempt.row;
}
