#include "api/handles.h"
#include "mpi/link.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>

// clang-format off
const Option SOURCE_OPTIONS[] = {
    {"aux", OPTION_TEXT, offsetof(ProblemSource, aux_path), "FILE",
     "the AUX file, if it is not beside the model under the same name", 0, 0},
    {"relax", OPTION_CHOICE, offsetof(ProblemSource, relaxation), "none|follower|all",
     "whose integer variables to treat as continuous (default none)", 0, 0},
    {0},
};

const Option RUN_FILE_OPTIONS[] = {
    {"checkpoint", OPTION_TEXT, offsetof(RunFiles, checkpoint), "PATH",
     "save the run there: periodically, on a signal or a limit, and at the end", 0, 0},
    {"checkpoint-every", OPTION_REAL, offsetof(RunFiles, checkpoint_every), "S",
     "seconds between checkpoints (default 300)", 1e-3, INFINITY},
    {"resume", OPTION_TEXT, offsetof(RunFiles, resume), "PATH",
     "go on from this checkpoint, on any number of ranks", 0, 0},
    {"start", OPTION_TEXT, offsetof(RunFiles, start), "RESULT.json",
     "take this result's point as the first incumbent", 0, 0},
    {"debug-optimum", OPTION_TEXT, offsetof(RunFiles, debug_optimum), "RESULT.json",
     "stop bnb at the first prune, fixing or cut that loses this result's point", 0, 0},
    {0},
};

const Option BINDING_OPTIONS[] = {
    {"bind", OPTION_CHOICE, 0, "auto|none",
     "whether ranks that the launcher left unbound take a free core (default auto)", 0, 0},
    {0},
};
// clang-format on

const char *stackel_version(void) {
    return STACKEL_VERSION;
}

const char *stackel_mpi(void) {
    return link_library();
}

int stackel_cancel_if_set(void *user) {
    return __atomic_load_n((const int *)user, __ATOMIC_RELAXED);
}

stackel_options options_default(void) {
    return (stackel_options){.settings = settings_default(), .files.checkpoint_every = 300};
}

stackel_options *stackel_options_new(void) {
    stackel_options *options = malloc(sizeof *options);
    if (options)
        *options = options_default();
    return options;
}

void stackel_options_free(stackel_options *options) {
    if (options)
        warnings_free(&options->texts);
    free(options);
}

void stackel_options_set_callbacks(stackel_options *options, const stackel_callbacks *callbacks) {
    if (options)
        options->callbacks = callbacks ? *callbacks : (stackel_callbacks){0};
}

typedef struct {
    bool (*action)(void *self, Error *error);
    void *self;
    Error error;
    bool worked;
} Call;

static void make_call(void *self) {
    Call *call = self;
    call->worked = call->action(call->self, &call->error);
}

stackel_code guarded_call(bool (*action)(void *self, Error *error), void *self,
                          stackel_error *error) {
    Call call = {.action = action, .self = self};
    // The host's locale may have a decimal comma, which would reach files and JSON.
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0), hosts = uselocale(plain);
    bool worked = run_guarded(make_call, &call, &call.error) && call.worked;
    uselocale(hosts);
    if (plain)
        freelocale(plain);
    if (worked)
        return STACKEL_OK;
    if (error)
        snprintf(error->text, sizeof error->text, "%s%.2030s",
                 call.error.located ? "" : "stackel: ", call.error.text);
    return call.error.kind == ERROR_INPUT ? STACKEL_BAD_INPUT : STACKEL_FAILURE;
}

typedef struct {
    stackel_options *options;
    const char *name, *value;
} Setting;

static bool set_option(void *self, Error *error) {
#define GROUP(table, field) \
    { table, offsetof(stackel_options, field), NULL }
    static const OptionGroup groups[] = {GROUP(SOURCE_OPTIONS, source),
                                         GROUP(SETTINGS_OPTIONS, settings),
                                         GROUP(TUNING_OPTIONS, settings),
                                         GROUP(METHOD_OPTIONS, settings),
                                         GROUP(RUN_FILE_OPTIONS, files),
                                         GROUP(BINDING_OPTIONS, binding),
                                         {0}};
#undef GROUP
    const Setting *setting = self;
    if (!setting->options || !setting->name || !setting->value)
        return FAIL_INPUT(error, NULL, 0, "the options, the name and the value must not be NULL");
    size_t offset = 0;
    const Option *option = option_find(groups, setting->name, &offset, error);
    if (!option)
        return false;
    Warnings *texts = &setting->options->texts;
    if (option->kind == OPTION_TEXT)
        PUSH(*texts, mem_string(setting->value));
    return option_set(option, (char *)setting->options + offset,
                      option->kind == OPTION_TEXT ? texts->at[texts->count - 1] : setting->value,
                      error);
}

stackel_code stackel_options_set(stackel_options *options, const char *name, const char *value,
                                 stackel_error *error) {
    return guarded_call(set_option, &(Setting){options, name, value}, error);
}
