#include "base/option.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "base/number.h"

#include <errno.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

const Option *option_find(const Option *table, const char *name) {
    for (; table->name; table++)
        if (strcmp(table->name, name) == 0)
            return table;
    return NULL;
}

static bool read_choice(const Option *option, const char *values, const char *text, int *choice,
                        Error *error) {
    char *words = mem_string(values), *rest = NULL;
    Nearest nearest = {.word = text};
    int index = 0;
    const char *word = strtok_r(words, "|", &rest);
    for (; word && strcmp(word, text) != 0; word = strtok_r(NULL, "|", &rest), index++)
        nearest_consider(&nearest, word);
    bool found = word || FAIL_INPUT(error, NULL, 0, "--%s takes %s, not '%.60s'%s", option->name,
                                    values, text, nearest_hint(&nearest));
    if (found)
        *choice = index;
    free(words);
    return found;
}

static bool read_real(const Option *option, const char *text, double *value, Error *error) {
    const char *digits = text + (*text == '-' || *text == '+');
    double read = INFINITY;
    size_t length = strcmp(digits, "inf") == 0 ? 3 : number_scan(digits, "eE", &read);
    if (!length || digits[length])
        return FAIL_INPUT(error, NULL, 0, "--%s takes a number%s, not '%.60s'", option->name,
                          strchr(text, ',') ? " with a decimal point" : "", text);
    read = *text == '-' ? -read : read;
    if (read < option->least || read > option->most)
        return FAIL_INPUT(error, NULL, 0, "--%s must be at %s %.15g, not %.60s", option->name,
                          read < option->least ? "least" : "most",
                          read < option->least ? option->least : option->most, text);
    *value = read;
    return true;
}

// Plain digits are read exactly; 1e6 is a whole number too.
static bool read_integer(const Option *option, const char *text, int64_t *value, Error *error) {
    double real;
    if (!read_real(option, text, &real, error))
        return false;
    char *end;
    errno = 0;
    long long exact = strtoll(text, &end, 10);
    if (errno || (*end && (real != floor(real) || fabs(real) > 0x1p62)))
        return FAIL_INPUT(error, NULL, 0, "--%s takes a whole number below 2^63, not '%.60s'",
                          option->name, text);
    *value = *end ? (int64_t)real : exact;
    return true;
}

bool option_set(const Option *option, void *fields, const char *text, Error *error) {
    void *field = (char *)fields + option->offset;
    int on = 1;
    switch (option->kind) {
    case OPTION_FLAG:
        if (text && !read_choice(option, "false|true", text, &on, error))
            return false;
        *(bool *)field = on;
        return true;
    case OPTION_TEXT:
        *(const char **)field = text;
        return *text || FAIL_INPUT(error, NULL, 0, "--%s needs a value", option->name);
    case OPTION_REAL:
        return read_real(option, text, field, error);
    case OPTION_INTEGER:
        return read_integer(option, text, field, error);
    default:
        return read_choice(option, option->values, text, field, error);
    }
}
