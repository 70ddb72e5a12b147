// The meaning of a data line in each linear section of an MPS file.
#include "io/mps_reader.h"

#include <math.h>
#include <string.h>

bool mps_refuse_shape(const MpsReader *reader, const Fields *fields, const char *shape) {
    return TEXT_FAIL(reader->text, "expected %s, found %d%s field%s", shape, fields->count,
                     fields->count == MOST_FIELDS ? " or more" : "", fields->count == 1 ? "" : "s");
}

bool mps_read_row(MpsReader *reader, const Fields *fields) {
    static const char *const types[] = {"N", "L", "G", "E", NULL};
    if (fields->count != 2)
        return mps_refuse_shape(reader, fields, "a row's type and name");
    int type = word_index(fields->at[0], types);
    const char *name = fields->at[1];
    if (type < 0)
        return TEXT_FAIL(reader->text, "the row type '%.60s' is not N, L, G or E", fields->at[0]);
    if (names_find(&reader->free_rows, name) != NAME_UNKNOWN ||
        (type == 0 && names_find(&reader->draft->rows, name) != NAME_UNKNOWN))
        return TEXT_FAIL(reader->text, "the row name '%.200s' is already used", name);
    if (type > 0) {
        PUSH(reader->rows, (MpsRow){*types[type], NAN, NAN, -1});
        return draft_add_row(reader->draft, reader->text, name, (Row){.level = LEADER});
    }
    if (!reader->objective_name)
        reader->objective_name = name;
    bool objective = strcmp(name, reader->objective_name) == 0;
    if (objective)
        reader->draft->problem->objective.line = reader->text->line;
    names_add(&reader->free_rows, name, objective ? OBJECTIVE_ROW : DROPPED_ROW);
    return true;
}

bool mps_find_row(const MpsReader *reader, const char *name, int *row) {
    *row = names_find(&reader->free_rows, name);
    return *row != NAME_UNKNOWN || text_find(reader->text, &reader->draft->rows, "row", name, row);
}

bool mps_find_column(const MpsReader *reader, const char *name, int *column) {
    return text_find(reader->text, &reader->draft->variables, "column", name, column);
}

static bool read_marker(MpsReader *reader, const char *kind) {
    static const char *const kinds[] = {"'INTORG'", "'INTEND'", "INTORG", "INTEND", NULL};
    int index = word_index(kind, kinds);
    reader->in_integers = index % 2 == 0;
    return index >= 0 ||
           TEXT_FAIL(reader->text, "the marker %.60s is not 'INTORG' or 'INTEND'", kind);
}

static bool enter_column(MpsReader *reader, const char *name) {
    const Problem *problem = reader->draft->problem;
    int count = problem->variables.count;
    if (count && strcmp(problem->variables.at[count - 1].name, name) == 0)
        return true;
    PUSH(reader->columns, (MpsColumn){0});
    Variable variable = {.level = LEADER, .integer = reader->in_integers, .upper = INFINITY};
    return draft_add_variable(reader->draft, reader->text, name, variable);
}

static bool read_entry(MpsReader *reader, const char *row_name, const char *number) {
    Problem *problem = reader->draft->problem;
    int row, column = problem->variables.count - 1;
    double value;
    if (!mps_find_row(reader, row_name, &row) || !text_coefficient(reader->text, number, &value))
        return false;
    // SCIP adds a zero for each quadratic term that the column is in.
    if (value == 0 || row == DROPPED_ROW)
        return true;
    bool repeated;
    if (row == OBJECTIVE_ROW) {
        repeated = problem->variables.at[column].cost[LEADER] != 0;
        problem->variables.at[column].cost[LEADER] = value;
    } else {
        repeated = reader->rows.at[row].last_column == column;
        reader->rows.at[row].last_column = column;
        PUSH(problem->rows.at[row].terms, (Term){column, value});
    }
    return !repeated || TEXT_FAIL(reader->text, "the column '%s' has two entries in row '%.200s'",
                                  problem->variables.at[column].name, row_name);
}

bool mps_read_column(MpsReader *reader, const Fields *fields) {
    if (fields->count == 3 && (same_word(fields->at[1], "'MARKER'") ||
                               (same_word(fields->at[1], "MARKER") && *fields->at[2] > '9')))
        return read_marker(reader, fields->at[2]);
    if (fields->count == 1)
        return enter_column(reader, fields->at[0]);
    if (fields->count != 3 && fields->count != 5)
        return mps_refuse_shape(reader, fields, "a column and one or two pairs of row and value");
    return enter_column(reader, fields->at[0]) &&
           read_entry(reader, fields->at[1], fields->at[2]) &&
           (fields->count == 3 || read_entry(reader, fields->at[3], fields->at[4]));
}

// Solvers disagree on what a second set means: some merge it, and some skip it.
static bool check_set(MpsReader *reader, const char *name) {
    if (!reader->set_name)
        reader->set_name = name;
    return strcmp(reader->set_name, name) == 0 ||
           TEXT_FAIL(reader->text, "this section holds two sets, '%.200s' and '%.200s'; keep one",
                     reader->set_name, name);
}

static bool read_row_value(MpsReader *reader, char *const *pair, bool is_range) {
    int row;
    double value;
    if (!mps_find_row(reader, pair[0], &row) || !text_bound(reader->text, pair[1], &value))
        return false;
    bool repeated = false;
    if (row >= 0) {
        MpsRow *target = &reader->rows.at[row];
        double *slot = is_range ? &target->range : &target->rhs;
        repeated = !isnan(*slot);
        *slot = value;
        if (!is_range && !draft_check_bounds(reader->text, target->type == 'L' ? 0 : value,
                                             target->type == 'G' ? 0 : value))
            return false;
    } else if (row == OBJECTIVE_ROW && !is_range) {
        if (!text_coefficient(reader->text, pair[1], &value))
            return false;
        repeated = reader->constant_line;
        reader->constant_line = reader->text->line;
        reader->draft->problem->objective.constant = 0 - value;
    }
    return !repeated || TEXT_FAIL(reader->text, "the row '%.200s' is given two values", pair[0]);
}

// The set's name may be left out.
static bool read_row_values(MpsReader *reader, const Fields *fields, bool is_range) {
    int first = fields->count % 2;
    if (fields->count < 2 || fields->count > 5)
        return mps_refuse_shape(reader, fields, "a set and one or two pairs of row and value");
    if (first && !check_set(reader, fields->at[0]))
        return false;
    for (int f = first; f < fields->count; f += 2)
        if (!read_row_value(reader, fields->at + f, is_range))
            return false;
    return true;
}

bool mps_read_rhs(MpsReader *reader, const Fields *fields) {
    return read_row_values(reader, fields, false);
}

bool mps_read_range(MpsReader *reader, const Fields *fields) {
    return read_row_values(reader, fields, true);
}

// Those before BOUND_FR take a value.
typedef enum {
    BOUND_UP,
    BOUND_UI,
    BOUND_LO,
    BOUND_LI,
    BOUND_FX,
    BOUND_FR,
    BOUND_MI,
    BOUND_PL,
    BOUND_BV
} BoundType;

static void apply_bound(MpsReader *reader, BoundType type, int column, double value) {
    Variable *variable = &reader->draft->problem->variables.at[column];
    MpsColumn *seen = &reader->columns.at[column];
    const double lower[] = {NAN, NAN, value, value, value, -INFINITY, -INFINITY, NAN, 0};
    const double upper[] = {value, value, NAN, NAN, value, INFINITY, NAN, INFINITY, 1};
    if (type <= BOUND_UI && value < 0 && !seen->has_lower) {
        seen->negative_upper_line = reader->text->line;
        variable->lower = -INFINITY;
    }
    variable->lower = isnan(lower[type]) ? variable->lower : lower[type];
    variable->upper = isnan(upper[type]) ? variable->upper : upper[type];
    variable->integer |= type == BOUND_UI || type == BOUND_LI || type == BOUND_BV;
    seen->has_lower |= !isnan(lower[type]);
    seen->has_bound = true;
}

// The set's name may be left out, and a type that needs no value may carry one.
static int bound_column_field(const MpsReader *reader, const Fields *fields, BoundType type) {
    if (fields->count != 3)
        return fields->count / 2;
    const NameTable *columns = &reader->draft->variables;
    bool first_is_column = names_find(columns, fields->at[1]) != NAME_UNKNOWN;
    bool second_is_column = names_find(columns, fields->at[2]) != NAME_UNKNOWN;
    if (type < BOUND_FR)
        return !first_is_column && second_is_column ? 2 : 1;
    return first_is_column && !second_is_column ? 1 : 2;
}

bool mps_read_bound(MpsReader *reader, const Fields *fields) {
    static const char *const types[] = {"UP", "UI", "LO", "LI", "FX", "FR", "MI", "PL", "BV", NULL};
    int type = word_index(fields->at[0], types);
    if (same_word(fields->at[0], "SC") || same_word(fields->at[0], "SI"))
        return TEXT_FAIL(reader->text,
                         "the bound type '%s' makes a variable semi-continuous, which Stackel does "
                         "not solve; model it with a binary",
                         fields->at[0]);
    if (type < 0)
        return TEXT_FAIL(reader->text,
                         "the bound type '%.60s' is not one of UP, LO, FX, FR, MI, "
                         "PL, BV, LI and UI",
                         fields->at[0]);
    if (fields->count < 2 || fields->count > 4)
        return mps_refuse_shape(reader, fields, "a bound's type, set, column and value");
    int at = bound_column_field(reader, fields, (BoundType)type), column;
    if ((at == 2 && !check_set(reader, fields->at[1])) ||
        !mps_find_column(reader, fields->at[at], &column))
        return false;
    double value = 0;
    if (type < BOUND_FR && at + 1 == fields->count)
        return TEXT_FAIL(reader->text, "the %s bound lacks its value", types[type]);
    if (type < BOUND_FR && !text_bound(reader->text, fields->at[at + 1], &value))
        return false;
    apply_bound(reader, (BoundType)type, column, value);
    const Variable *variable = &reader->draft->problem->variables.at[column];
    return draft_check_bounds(reader->text, variable->lower, variable->upper);
}
