// What stands behind the public header's handles.
#pragma once

#include "include/stackel.h"
#include "io/read.h"
#include "task/result.h"
#include "task/settings.h"

typedef enum { BIND_AUTO, BIND_NONE } Binding;

// What a run reads and writes beside the problem. Paths may be NULL.
typedef struct {
    const char *checkpoint, *resume, *start, *debug_optimum;
    double checkpoint_every;
} RunFiles;

struct stackel_options {
    ProblemSource source;
    Settings settings;
    RunFiles files;
    Binding binding;
    double seconds_before; // that the caller has spent, and that count towards the time limit
    stackel_callbacks callbacks;
    Warnings texts; // copies of the values that the fields above borrow
};

struct stackel_problem {
    Problem *model;
    External external;
};

struct stackel_result {
    Result result;
    char *json;
};

extern const Option SOURCE_OPTIONS[], RUN_FILE_OPTIONS[], BINDING_OPTIONS[];

stackel_options options_default(void);

// Runs `action`, which returns false with its error set, and turns any failure into a code.
stackel_code guarded_call(bool (*action)(void *self, Error *error), void *self,
                          stackel_error *error);
