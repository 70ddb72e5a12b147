#include "base/option.h"

#include "base/nearest.h"
#include "base/number.h"

#include <errno.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

static bool asks_for_threads(const char *name) {
    static const char *const words[] = {"threads", "thread",   "nthreads", "num-threads",
                                        "j",       "jobs",     "cores",    "cpus",
                                        "workers", "parallel", "ranks",    "np"};
    for (int w = 0; w < COUNT_OF(words); w++)
        if (strcmp(name, words[w]) == 0)
            return true;
    return false;
}

const Option *option_find(const OptionGroup *groups, const char *name, size_t *offset,
                          Error *error) {
    Nearest nearest = {.word = name};
    for (; groups->options; groups++)
        for (const Option *option = groups->options; option->name; option++) {
            *offset = groups->offset;
            if (strcmp(option->name, name) == 0)
                return option;
            nearest_consider(&nearest, option->name);
        }
    if (asks_for_threads(name))
        error_format(error, ERROR_INPUT, NULL, 0,
                     "there is no option --%s: Stackel uses more cores as MPI ranks, so start it "
                     "with mpirun -n N, or with srun",
                     name);
    else if (nearest.best)
        error_format(error, ERROR_INPUT, NULL, 0, "unknown option --%.60s; did you mean --%s?",
                     name, nearest.best);
    else
        error_format(error, ERROR_INPUT, NULL, 0, "unknown option --%.60s; see --help", name);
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

static bool read_bytes(const Option *option, const char *text, double *value, Error *error) {
    static const char units[] = "KkMmGgTt";
    double number;
    const char *rest = text + number_scan(text, "eE", &number),
               *unit = *rest ? strchr(units, *rest) : units + 2;
    bool known =
        unit && (!*rest || !rest[1] || strcmp(rest + 1, "B") == 0 || strcmp(rest + 1, "iB") == 0);
    if (rest == text || !known || number <= 0)
        return FAIL_INPUT(error, NULL, 0, "--%s takes a size such as 500M or 4G, not '%.60s'",
                          option->name, text);
    *value = ldexp(number, 10 * (1 + (int)(unit - units) / 2));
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
    case OPTION_TEXTS:
        PUSH(*(Texts *)field, text);
        return true;
    case OPTION_BYTES:
        return read_bytes(option, text, field, error);
    case OPTION_REAL:
        return read_real(option, text, field, error);
    case OPTION_INTEGER:
        return read_integer(option, text, field, error);
    default:
        return read_choice(option, option->values, text, field, error);
    }
}
