// Cuts a line of an MPS file into fields, and tells comments from names that start with * or $.
#include "io/mps_reader.h"

#include <string.h>

static Fields split_free(char *line) {
    Fields fields = {0};
    while (fields.count < MOST_FIELDS && (fields.at[fields.count] = text_next_word(&line)))
        fields.count++;
    return fields;
}

// A * or $ that is not joined to a word.
static bool is_bare_mark(const char *field) {
    return !field[1] || field[1] == ' ';
}

// Fields lie in set columns, and names may hold blanks. Empty fields are left out.
// False, after taking it, at the first field that runs over.
static bool split_fixed(char *line, Fields *fields) {
    static const size_t starts[] = {1, 4, 14, 24, 39, 49}, ends[] = {3, 12, 22, 36, 47, 61};
    size_t length = strlen(line);
    bool fits = true;
    *fields = (Fields){0};
    for (int f = 0; fits && f < COUNT_OF(starts) && starts[f] < length; f++) {
        size_t start = starts[f], end = ends[f] < length ? ends[f] : length;
        size_t gap = f + 1 < COUNT_OF(starts) && starts[f + 1] < length ? starts[f + 1] : length;
        size_t after = end + strspn(line + end, " ");
        bool comment_follows = after > end && after < gap && line[after] == '$' &&
                               (is_bare_mark(line + after) || gap == length);
        fits = after >= gap || comment_follows;
        while (start < end && line[start] == ' ')
            start++;
        while (end > start && line[end - 1] == ' ')
            end--;
        line[end] = 0;
        if (start < end)
            fields->at[fields->count++] = line + start;
        if (comment_follows)
            break;
    }
    return fits;
}

static bool is_declared(const MpsReader *reader, const char *name) {
    return names_find(&reader->free_rows, name) != NAME_UNKNOWN ||
           names_find(&reader->draft->rows, name) != NAME_UNKNOWN ||
           names_find(&reader->draft->variables, name) != NAME_UNKNOWN;
}

static bool starts_like_number(const char *word) {
    word += strspn(word, "+-.");
    return *word >= '0' && *word <= '9';
}

// Errs towards data, since a comment that is taken for data gets an error, but not the reverse.
static bool looks_like_entry(const MpsReader *reader, const Fields *fields) {
    if (fields->count < 2)
        return false;
    if (is_declared(reader, fields->at[0]))
        return starts_like_number(fields->at[1]) || is_declared(reader, fields->at[1]);
    bool names_row = is_declared(reader, fields->at[1]) || same_word(fields->at[1], "'MARKER'");
    bool has_pairs = (fields->count == 3 || fields->count == 5 ||
                      (fields->count > 3 && *fields->at[3] == '$')) &&
                     starts_like_number(fields->at[2]);
    if (is_bare_mark(fields->at[0]))
        return !fields->at[0][1] && names_row && has_pairs;
    return names_row || has_pairs || (fields->count == 2 && starts_like_number(fields->at[1]));
}

// Both layouts are tried, so that the free reading cannot drop a line of a fixed file.
static bool holds_data(const MpsReader *reader, const char *line) {
    char *copy = mem_string(line), *second_copy = mem_string(line);
    Fields as_free = split_free(copy), as_fixed;
    split_fixed(second_copy, &as_fixed); // what fits is enough to judge by
    bool data = false;
    if (reader->section->shape == SHAPE_NAME)
        data = !reader->objective_name && !is_bare_mark(line + strspn(line, " \t"));
    else if (reader->section->shape == SHAPE_ENTRIES)
        data = looks_like_entry(reader, &as_free) || looks_like_entry(reader, &as_fixed);
    free(copy);
    free(second_copy);
    return data;
}

// By the standard only a * in the first column starts a comment, but people indent theirs.
static bool is_comment(const MpsReader *reader, const char *line) {
    const char *first = line + strspn(line, " \t");
    if (*first != '*' && *first != '$')
        return false;
    if (*line == '*' || !reader->section || !holds_data(reader, line))
        return true;
    if (is_bare_mark(first))
        text_warn(reader->text, "'%c' is read as a name; a comment has its * in the first column",
                  *first);
    return false;
}

static bool is_name(const MpsReader *reader, const Fields *fields, int f) {
    const char *field = fields->at[f];
    const Section *headed = mps_section_named(fields->at[0]);
    bool typed = !headed && reader->section && reader->section->shape == SHAPE_TYPED;
    if (f == 1 && (typed || (headed && headed->read_value && !is_bare_mark(field))))
        return true;
    // A value after it: a misspelt name must not pass for a comment.
    if (f + 1 < fields->count && starts_like_number(fields->at[f + 1]))
        return !is_bare_mark(field) || is_declared(reader, field);
    return is_declared(reader, field);
}

static void cut_comment(const MpsReader *reader, Fields *fields) {
    for (int f = 1; f < fields->count; f++)
        if (*fields->at[f] == '$' && !is_name(reader, fields, f)) {
            fields->count = f;
            fields->has_comment = true;
        }
}

// In a fixed file, the name that goes with a heading may hold blanks too.
static void rejoin_name(const MpsReader *reader, Fields *fields, bool indented) {
    const Section *headed = fields->count ? mps_section_named(fields->at[0]) : NULL;
    int count = fields->count;
    if (!indented && headed && headed->read_value)
        count = 2;
    else if (indented && reader->section && reader->section->shape == SHAPE_NAME)
        count = 1;
    for (; fields->count > count; fields->count--) {
        char *word = fields->at[fields->count - 2];
        word[strlen(word)] = ' ';
    }
}

bool mps_split_line(const MpsReader *reader, char *line, Fields *fields) {
    *fields = (Fields){0};
    if (is_comment(reader, line))
        return true;
    bool fits = true, indented = *line == ' ';
    if (reader->is_fixed && indented && !mps_in_preamble(reader))
        fits = split_fixed(line, fields);
    else
        *fields = split_free(line);
    cut_comment(reader, fields);
    if (reader->is_fixed)
        rejoin_name(reader, fields, indented);
    return fits || fields->has_comment ||
           TEXT_FAIL(reader->text, "the line fits neither free nor fixed MPS");
}
