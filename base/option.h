// Options as table rows, from which both parsing and help follow.
#pragma once

#include "base/error.h"
#include "base/memory.h"

#include <stddef.h>

typedef LIST(const char *) Texts;

typedef enum {
    OPTION_FLAG,    // bool
    OPTION_TEXT,    // const char *, borrowed
    OPTION_REAL,    // double
    OPTION_INTEGER, // int64_t
    OPTION_BYTES,   // double: megabytes, or a number with K, M, G or T
    OPTION_TEXTS,   // Texts, borrowed; the option may be repeated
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

// A table, and where in a larger structure its fields lie. A list ends with a group without a
// table.
typedef struct {
    const Option *options;
    size_t offset;
    const char *title; // for help; NULL goes on under the one before
} OptionGroup;

// NULL, with an error that suggests the nearest name, if there is none.
const Option *option_find(const OptionGroup *groups, const char *name, size_t *offset,
                          Error *error);
// `text` is NULL for a flag that is simply given.
bool option_set(const Option *option, void *fields, const char *text, Error *error);
