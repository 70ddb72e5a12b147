#include "io/read.h"

#include "io/aux.h"
#include "io/blp.h"
#include "io/lp_format.h"
#include "io/mps.h"
#include "io/paths.h"
#include "model/classes.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    Warnings *warnings;
    Error *error;
    Draft draft;
} Reading;

typedef bool ModelReader(Text *text, Draft *draft);

static bool read_with(Reading *reading, ModelReader *reader, const char *path) {
    draft_finish(&reading->draft, false);
    reading->draft = draft_new(path);
    Text text;
    if (!text_open(&text, path, reading->warnings, reading->error))
        return false;
    bool read = reader(&text, &reading->draft);
    text_close(&text);
    return read;
}

// Only a fixed file with blanks in its names fails as a free one. If both readings fail, the one
// that got further has found the real fault.
static bool read_mps(Reading *reading, const char *path) {
    int earlier_warnings = reading->warnings->count;
    if (read_with(reading, mps_read_free, path))
        return true;
    Error as_free = *reading->error;
    while (reading->warnings->count > earlier_warnings)
        free(reading->warnings->at[--reading->warnings->count]);
    if (as_free.line && read_with(reading, mps_read_fixed, path))
        return true;
    if (reading->error->line <= as_free.line)
        *reading->error = as_free;
    return false;
}

static bool read_model(Reading *reading, const char *path) {
    if (path_format(path) == FORMAT_LP)
        return read_with(reading, lp_format_read, path);
    return read_mps(reading, path);
}

// A model with the AUX file's own stem wins, since copied AUX files keep a stale @MPS.
static char *find_model(Text *text, const Aux *aux) {
    char *same_stem = path_partner(text->path, FORMAT_MPS);
    if (!same_stem)
        same_stem = path_partner(text->path, FORMAT_LP);
    char *named = aux->model_file.word ? path_beside(text->path, aux->model_file.word) : NULL;
    if (!same_stem)
        return named;
    if (named && !path_same_file(named, same_stem)) {
        text->line = aux->model_file.line;
        text_warn(text, "reading %s, not the %s named here", same_stem, named);
    }
    free(named);
    return same_stem;
}

static bool read_model_of(Reading *reading, Text *text, const Aux *aux) {
    char *path = find_model(text, aux);
    bool read = path ? read_model(reading, path)
                     : FAIL_INPUT(reading->error, text->path, aux->model_file.line,
                                  "found no .mps or .lp file for it; name the model, and pass this "
                                  "file with --aux");
    free(path);
    return read;
}

// Also reads the model that it belongs to, unless there is one already.
static bool read_aux(Reading *reading, Text *text) {
    Aux aux;
    bool read = aux_parse(text, &aux) &&
                (reading->draft.problem || read_model_of(reading, text, &aux)) &&
                aux_apply(text, &aux, &reading->draft);
    if (read)
        aux_check_ranges(reading->draft.problem, reading->warnings);
    if (read && aux.name.word)
        reading->draft.problem->name = mem_string(aux.name.word);
    aux_free(&aux);
    return read;
}

static bool read_pair(Reading *reading, const char *model_path, const char *aux_path) {
    Text text;
    if (!read_model(reading, model_path) ||
        !text_open(&text, aux_path, reading->warnings, reading->error))
        return false;
    bool read = read_aux(reading, &text);
    text_close(&text);
    return read;
}

static bool read_with_partner(Reading *reading, const char *path) {
    char *aux_path = path_partner(path, FORMAT_AUX);
    bool read = aux_path ? read_pair(reading, path, aux_path)
                         : FAIL_INPUT(reading->error, path, 0,
                                      "found no .aux file beside it to say what is the follower's; "
                                      "name one with --aux");
    free(aux_path);
    return read;
}

static bool refuse_ending(Reading *reading, const char *path) {
    return FAIL_INPUT(reading->error, path, 0,
                      "the name must end in .blp, .mps, .lp or .aux, with or without .gz");
}

static bool begins_as_mps_or_lp(const Text *text) {
    static const char *const openings[] = {"NAME",     "ROWS",     "OBJSENSE", "minimize",
                                           "maximize", "minimise", "maximise", "min",
                                           "max",      NULL};
    const char *at = text->data;
    while (*(at += strspn(at, " \t\n")) == '*' || *at == '\\')
        at += strcspn(at, "\n");
    char *word = mem_text(at, strcspn(at, " \t\n:"));
    bool begins = word_index(word, openings) >= 0;
    free(word);
    return begins;
}

// Editors add .txt, which is also an ending of AUX files. So the first word decides.
static bool read_by_contents(Reading *reading, const char *path) {
    Text text;
    if (!text_open(&text, path, reading->warnings, reading->error))
        return path_format(path) == FORMAT_UNKNOWN && refuse_ending(reading, path);
    bool read = false;
    if (blp_begins(&text)) {
        reading->draft = draft_new(path);
        read = blp_read(&text, &reading->draft);
    } else if (begins_as_mps_or_lp(&text)) {
        read =
            FAIL_INPUT(reading->error, path, 0,
                       "this looks like an MPS or LP file: give it the ending .mps or .lp, and put "
                       "its .aux beside it. A .blp model begins with 'leader'");
    } else {
        read = path_format(path) == FORMAT_AUX ? read_aux(reading, &text)
                                               : refuse_ending(reading, path);
    }
    text_close(&text);
    return read;
}

static bool read_source(Reading *reading, const ProblemSource *source) {
    const char *path = source->path;
    Format format = path_format(path);
    if (access(path, R_OK) != 0)
        return FAIL_INPUT(reading->error, path, 0, "cannot be opened: %s", strerror(errno));
    if (source->aux_path && (format == FORMAT_BLP || format == FORMAT_AUX))
        return FAIL_INPUT(reading->error, path, 0, "--aux goes only with an .mps or .lp file");
    if (source->aux_path)
        return read_pair(reading, path, source->aux_path);
    if (format == FORMAT_UNKNOWN || format == FORMAT_AUX)
        return read_by_contents(reading, path);
    return format == FORMAT_BLP ? read_with(reading, blp_read, path)
                                : read_with_partner(reading, path);
}

Problem *read_problem(const ProblemSource *source, Warnings *warnings, Error *error) {
    Reading reading = {.warnings = warnings, .error = error};
    bool read = read_source(&reading, source);
    if (read) {
        problem_relax(reading.draft.problem, source->relaxation);
        reading.draft.problem->source_path = mem_string(source->path);
        reading.draft.problem->aux_path = source->aux_path ? mem_string(source->aux_path) : NULL;
    }
    read = read && admits_followers(reading.draft.problem, error);
    if (read && !reading.draft.problem->name)
        reading.draft.problem->name = path_stem(source->path);
    return draft_finish(&reading.draft, read);
}
