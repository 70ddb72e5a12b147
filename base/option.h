// Options as table rows, from which both parsing and help follow.
#pragma once

#include "base/error.h"

#include <stddef.h>

typedef enum {
    OPTION_FLAG,    // bool
    OPTION_TEXT,    // const char *, borrowed
    OPTION_REAL,    // double
    OPTION_INTEGER, // int64_t
    OPTION_CHOICE,  // an enum, numbered as the words in `values`
} OptionKind;

// A table ends with a row that has no name.
typedef struct {
    const char *name;
    OptionKind kind;
    size_t offset;      // of the field that it sets
    const char *values; // "S" for help, or the choices as "a|b|c"
    const char *help;
    double least, most;
} Option;

const Option *option_find(const Option *table, const char *name);
// `text` is NULL for a flag that is simply given.
bool option_set(const Option *option, void *fields, const char *text, Error *error);
