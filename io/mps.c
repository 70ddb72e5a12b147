// The layout of an MPS file: its sections, and what holds once all are read.
#include "base/nearest.h"
#include "io/mps_reader.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static bool read_sense(MpsReader *reader, const Fields *fields) {
    static const char *const senses[] = {"MIN",      "MAX",      "MINIMIZE", "MAXIMIZE",
                                         "MINIMISE", "MAXIMISE", NULL};
    int sense = word_index(fields->at[0], senses);
    if (sense < 0 || fields->count != 1)
        return TEXT_FAIL(reader->text, "expected MIN or MAX, found '%.60s'", fields->at[0]);
    Objective *objective = &reader->draft->problem->objective;
    Sense given = sense % 2 ? MAXIMIZE : MINIMIZE;
    if (reader->has_sense && objective->sense != given)
        return TEXT_FAIL(reader->text, "OBJSENSE says both MIN and MAX");
    objective->sense = given;
    reader->has_sense = true;
    return true;
}

static bool read_objective_name(MpsReader *reader, const Fields *fields) {
    reader->objective_name = fields->at[0];
    return !reader->free_rows.count || TEXT_FAIL(reader->text, "OBJNAME must come before ROWS");
}

// Lazy rows are rows, however soon another solver is told to look at them.
static bool read_laziness(MpsReader *reader, const Fields *fields) {
    return !fields->at[0][strspn(fields->at[0], "0123456789")] ||
           TEXT_FAIL(reader->text, "expected a level after LAZYCONS, found '%.60s'", fields->at[0]);
}

static bool refuse_entry(MpsReader *reader, const Fields *fields) {
    (void)fields;
    return TEXT_FAIL(reader->text, "Stackel does not solve models with entries under %s",
                     reader->section->name);
}

static const Section SECTIONS[] = {
    {"ENDATA", SHAPE_TYPED, NULL, NULL},
    {"OBJSENSE", SHAPE_SENSE, read_sense, read_sense},
    {"OBJSENS", SHAPE_SENSE, read_sense, read_sense},
    {"OBJNAME", SHAPE_NAME, read_objective_name, read_objective_name},
    {"ROWS", SHAPE_TYPED, mps_read_row, NULL},
    {"LAZYCONS", SHAPE_TYPED, mps_read_row, read_laziness},
    {"COLUMNS", SHAPE_ENTRIES, mps_read_column, NULL},
    {"RHS", SHAPE_ENTRIES, mps_read_rhs, NULL},
    {"RANGES", SHAPE_ENTRIES, mps_read_range, NULL},
    {"BOUNDS", SHAPE_TYPED, mps_read_bound, NULL},
    {"QUADOBJ", SHAPE_ENTRIES, mps_read_triangle_entry, NULL},
    {"QMATRIX", SHAPE_ENTRIES, mps_read_matrix_entry, NULL},
    {"QSECTION", SHAPE_ENTRIES, mps_read_triangle_entry, mps_choose_quadratic_row},
    {"QCMATRIX", SHAPE_ENTRIES, mps_read_row_matrix_entry, mps_choose_quadratic_row},
    {"SOS", SHAPE_TYPED, refuse_entry, NULL},
    {"SETS", SHAPE_TYPED, refuse_entry, NULL},
    {"INDICATORS", SHAPE_TYPED, refuse_entry, NULL},
    {"USERCUTS", SHAPE_TYPED, refuse_entry, NULL},
    {"GENCONS", SHAPE_TYPED, refuse_entry, NULL},
    {"PWLOBJ", SHAPE_TYPED, refuse_entry, NULL},
};

const Section *mps_section_named(const char *word) {
    for (int s = 0; s < COUNT_OF(SECTIONS); s++)
        if (same_word(word, SECTIONS[s].name))
            return &SECTIONS[s];
    return NULL;
}

// Data may start in the first column and a heading may be indented, so the field count decides.
static const Section *section_headed_by(const Fields *fields) {
    const Section *section = fields->count <= 2 ? mps_section_named(fields->at[0]) : NULL;
    return section && (fields->count == 1 || section->read_value) ? section : NULL;
}

static bool refuse_heading(const Text *text, const char *word) {
    Nearest nearest = {.word = word};
    for (int s = 0; s < COUNT_OF(SECTIONS); s++)
        nearest_consider(&nearest, SECTIONS[s].name);
    return TEXT_FAIL(text, "'%.60s' is not an MPS section that Stackel reads%s", word,
                     nearest_hint(&nearest));
}

static bool start_section(MpsReader *reader, const Section *section, const Fields *fields) {
    reader->section = section;
    reader->set_name = NULL;
    reader->quadratic_row = OBJECTIVE_ROW;
    return fields->count == 1 ||
           section->read_value(reader, &(Fields){.at = {fields->at[1]}, .count = 1});
}

// NAME may follow OBJSENSE or OBJNAME, and the objective may be called "name".
static bool is_name_line(const MpsReader *reader, const Fields *fields) {
    if (!mps_in_preamble(reader) || !same_word(fields->at[0], "NAME"))
        return false;
    return !reader->section || reader->section->shape != SHAPE_NAME || reader->objective_name;
}

static bool is_unknown_heading(const MpsReader *reader, const Fields *fields, bool indented) {
    if (!reader->section || (!indented && strcmp(fields->at[0], "CSECTION") == 0))
        return true;
    // A column without entries is its name and a comment.
    return fields->count == 1 && !mps_in_preamble(reader) && !(indented && fields->has_comment);
}

static bool read_line(MpsReader *reader, const Fields *fields, bool indented) {
    const Section *headed = section_headed_by(fields);
    if (headed)
        return start_section(reader, headed, fields);
    if (is_name_line(reader, fields))
        return true;
    if (is_unknown_heading(reader, fields, indented))
        return refuse_heading(reader->text, fields->at[0]);
    return reader->section->read_line(reader, fields);
}

// Two writers say in a comment what changes the meaning of the file for its author.
static void note_comment(MpsReader *reader, const char *line) {
    char key[16], value[16];
    if (sscanf(line, "* %15[A-Za-z] : %15s", key, value) != 2)
        return;
    if (same_word(key, "SENSE") &&
        word_index(value, (const char *const[]){"Maximize", "Maximise", "MAX", NULL}) >= 0)
        reader->maximize_comment_line = reader->text->line;
    reader->from_glpk |= strcmp(key, "Format") == 0 && strstr(line, " MPS");
}

static void warn_of_comments(const MpsReader *reader) {
    Text at = *reader->text;
    at.line = reader->maximize_comment_line;
    if (at.line && !reader->has_sense)
        text_warn(&at,
                  "*SENSE:Maximize is only a comment, so the leader minimises; to maximise, add "
                  "the line 'OBJSENSE MAX', or write with PuLP's with_objsense=True");
    at.line = reader->constant_line;
    if (reader->from_glpk && reader->draft->problem->objective.constant != 0)
        text_warn(&at, "this RHS is read as minus the objective's constant; GLPK, which seems to "
                       "have written it, means the constant itself");
}

// MIPLIB's files may end in notes. But some old ones put QMATRIX here, which must not be lost.
static bool skip_trailer(Text *text) {
    bool warned = false;
    for (char *line; (line = text_next_line(text));) {
        const char *word = text_next_word(&line);
        const Section *section = word ? mps_section_named(word) : NULL;
        if (!word || *word == '*' || *word == '$' || (section && !section->read_line))
            continue;
        if (section && (!text_next_word(&line) || (section->read_value && !text_next_word(&line))))
            return TEXT_FAIL(text, "the model goes on after ENDATA, with %s", section->name);
        if (!warned)
            text_warn(text, "the text after ENDATA is ignored");
        warned = true;
    }
    return true;
}

static bool read_lines(MpsReader *reader) {
    for (char *line; (line = text_next_line(reader->text));) {
        Fields fields;
        bool indented = *line == ' ' || *line == '\t';
        if (*line == '*' && mps_in_preamble(reader))
            note_comment(reader, line);
        if (!mps_split_line(reader, line, &fields) ||
            (fields.count && !read_line(reader, &fields, indented)))
            return false;
        if (reader->section && !reader->section->read_line)
            return skip_trailer(reader->text);
    }
    reader->text->line += !reader->text->line;
    return TEXT_FAIL(reader->text, "the file ends without ENDATA; is it cut off?");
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

// Only now is it known that no lower bound follows the upper one.
static void complete_bounds(const MpsReader *reader, Variable *variable, MpsColumn seen) {
    if (variable->integer && !seen.has_bound)
        variable->upper = 1;
    Text at = *reader->text;
    at.line = seen.negative_upper_line;
    if (at.line && !seen.has_lower)
        text_warn(&at,
                  "'%.200s' has a negative upper bound and no lower one, so its lower bound is "
                  "taken as -infinity",
                  variable->name);
}

static bool complete(MpsReader *reader) {
    Problem *problem = reader->draft->problem;
    if (reader->objective_name && !problem->objective.line)
        return TEXT_FAIL(reader->text, "OBJNAME's '%.200s' is not an N row",
                         reader->objective_name);
    for (int j = 0; j < reader->columns.count; j++)
        complete_bounds(reader, &problem->variables.at[j], reader->columns.at[j]);
    for (int i = 0; i < reader->rows.count; i++)
        if (!set_row_bounds(reader, &problem->rows.at[i], reader->rows.at[i]))
            return false;
    warn_of_comments(reader);
    return true;
}

static bool read_file(Text *text, bool is_fixed, Draft *draft) {
    MpsReader reader = {.text = text, .draft = draft, .is_fixed = is_fixed};
    bool read = read_lines(&reader) && complete(&reader);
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
    return read_file(text, false, draft);
}

bool mps_read_fixed(Text *text, Draft *draft) {
    return read_file(text, true, draft);
}
