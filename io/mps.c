// The layout of an MPS file: lines, fields and sections.
#include "base/nearest.h"
#include "io/mps_reader.h"

#include <math.h>
#include <string.h>

typedef enum { MPS_FREE, MPS_FIXED } MpsLayout;

typedef bool LineReader(MpsReader *reader, const Fields *fields);

static bool read_sense(MpsReader *reader, const Fields *fields) {
    static const char *const senses[] = {"MIN",      "MAX",      "MINIMIZE", "MAXIMIZE",
                                         "MINIMISE", "MAXIMISE", NULL};
    int sense = word_index(fields->at[0], senses);
    reader->draft->problem->objective[LEADER].sense = sense % 2 ? MAXIMIZE : MINIMIZE;
    return (sense >= 0 && fields->count == 1) ||
           TEXT_FAIL(reader->text, "expected MIN or MAX, found '%.60s'", fields->at[0]);
}

static bool read_objective_name(MpsReader *reader, const Fields *fields) {
    reader->objective_name = fields->at[0];
    return !reader->free_rows.count || TEXT_FAIL(reader->text, "OBJNAME must come before ROWS");
}

typedef struct {
    const char *name;
    LineReader *read_line;
    bool value_on_same_line;
} Section;

static const Section SECTIONS[] = {
    {"ENDATA", NULL, false},
    {"OBJSENSE", read_sense, true},
    {"OBJSENS", read_sense, true},
    {"OBJNAME", read_objective_name, true},
    {"ROWS", mps_read_row, false},
    {"COLUMNS", mps_read_column, false},
    {"RHS", mps_read_rhs, false},
    {"RANGES", mps_read_range, false},
    {"BOUNDS", mps_read_bound, false},
    {"QUADOBJ", mps_read_triangle_entry, false},
    {"QMATRIX", mps_read_matrix_entry, false},
};

static Fields split_free(char *line) {
    Fields fields = {0};
    while (fields.count < MOST_FIELDS && (fields.at[fields.count] = text_next_word(&line)))
        fields.count++;
    return fields;
}

// Fields lie in set columns, and names may hold blanks. Empty fields are left out.
static bool split_fixed(const Text *text, char *line, Fields *fields) {
    static const size_t starts[] = {1, 4, 14, 24, 39, 49}, ends[] = {3, 12, 22, 36, 47, 61};
    size_t length = strlen(line);
    *fields = (Fields){0};
    for (int f = 0; f < COUNT_OF(starts) && starts[f] < length; f++) {
        size_t start = starts[f], end = ends[f] < length ? ends[f] : length;
        size_t gap = f + 1 < COUNT_OF(starts) && starts[f + 1] < length ? starts[f + 1] : length;
        if (strspn(line + end, " ") < gap - end)
            return TEXT_FAIL(text, "the line fits neither free nor fixed MPS");
        while (start < end && line[start] == ' ')
            start++;
        while (end > start && line[end - 1] == ' ')
            end--;
        line[end] = 0;
        if (start < end)
            fields->at[fields->count++] = line + start;
    }
    return true;
}

// Data may start in the first column and a heading may be indented, so the field count decides.
static const Section *section_headed_by(const Fields *fields) {
    for (int s = 0; s < COUNT_OF(SECTIONS) && fields->count <= 2; s++)
        if (same_word(fields->at[0], SECTIONS[s].name) &&
            (fields->count == 1 || SECTIONS[s].value_on_same_line))
            return &SECTIONS[s];
    return NULL;
}

static bool refuse_heading(const Text *text, const char *word) {
    Nearest nearest = {.word = word};
    for (int s = 0; s < COUNT_OF(SECTIONS); s++)
        nearest_consider(&nearest, SECTIONS[s].name);
    return TEXT_FAIL(text, "'%.60s' is not an MPS section that Stackel reads%s", word,
                     nearest_hint(&nearest));
}

static bool is_unsupported_heading(const Fields *fields) {
    static const char *const names[] = {"QCMATRIX", "QSECTION", "CSECTION", NULL};
    return fields->count == 2 && word_index(fields->at[0], names) >= 0;
}

static bool read_line(MpsReader *reader, const Section **section, const Fields *fields) {
    const Section *headed = section_headed_by(fields);
    if (headed) {
        *section = headed;
        reader->set_name = NULL;
        return fields->count == 1 || headed->read_line(reader, &(Fields){{fields->at[1]}, 1});
    }
    if (!*section && same_word(fields->at[0], "NAME"))
        return true;
    if (!*section || (fields->count == 1 && !(*section)->value_on_same_line) ||
        is_unsupported_heading(fields))
        return refuse_heading(reader->text, fields->at[0]);
    if (!(*section)->read_line)
        return TEXT_FAIL(reader->text, "the model goes on after ENDATA");
    return (*section)->read_line(reader, fields);
}

static bool read_lines(MpsReader *reader, MpsLayout layout) {
    const Section *section = NULL;
    for (char *line; (line = text_next_line(reader->text));) {
        if (line[strspn(line, " \t")] == '*')
            continue;
        Fields fields = {0};
        if (layout == MPS_FREE || *line != ' ' || !section || section->value_on_same_line)
            fields = split_free(line);
        else if (!split_fixed(reader->text, line, &fields))
            return false;
        if (fields.count && !read_line(reader, &section, &fields))
            return false;
    }
    reader->text->line += !reader->text->line;
    return (section && !section->read_line) ||
           TEXT_FAIL(reader->text, "the file ends without ENDATA; is it cut off?");
}

static bool set_row_bounds(const MpsReader *reader, Row *row, MpsRow given) {
    double rhs = isnan(given.rhs) ? 0 : given.rhs;
    double width = given.type == 'E' ? 0 : INFINITY;
    if (!isnan(given.range))
        width = fabs(given.range);
    bool extends_down = given.type == 'L' || (given.type == 'E' && given.range < 0);
    row->lower = extends_down ? decimal_sum(rhs, -width) : rhs;
    row->upper = extends_down ? rhs : decimal_sum(rhs, width);
    if (isinf(rhs)) {
        row->lower = -INFINITY;
        row->upper = INFINITY;
    }
    return isfinite(rhs) || isnan(given.range) ||
           FAIL_INPUT(reader->text->error, reader->text->path, row->line,
                      "the row '%s' has a range but an infinite right-hand side", row->name);
}

static bool complete(MpsReader *reader) {
    Problem *problem = reader->draft->problem;
    if (reader->objective_name && !problem->objective[LEADER].line)
        return TEXT_FAIL(reader->text, "OBJNAME's '%.200s' is not an N row",
                         reader->objective_name);
    for (int j = 0; j < reader->columns.count; j++)
        if (problem->variables.at[j].integer && !reader->columns.at[j].has_bound)
            problem->variables.at[j].upper = 1;
    for (int i = 0; i < reader->rows.count; i++)
        if (!set_row_bounds(reader, &problem->rows.at[i], reader->rows.at[i]))
            return false;
    return true;
}

static bool read_file(Text *text, MpsLayout layout, Draft *draft) {
    MpsReader reader = {.text = text, .draft = draft};
    bool read = read_lines(&reader, layout) && complete(&reader);
    for (int k = 0; k < reader.product_keys.count; k++)
        free(reader.product_keys.at[k]);
    free(reader.product_keys.at);
    free(reader.rows.at);
    free(reader.columns.at);
    names_free(&reader.free_rows);
    names_free(&reader.products);
    return read;
}

bool mps_read_free(Text *text, Draft *draft) {
    return read_file(text, MPS_FREE, draft);
}

bool mps_read_fixed(Text *text, Draft *draft) {
    return read_file(text, MPS_FIXED, draft);
}
