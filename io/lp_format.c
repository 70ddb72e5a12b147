#include "io/lp_format.h"

#include "io/lp_lexer.h"

#include <math.h>

typedef struct {
    LpLexer lexer;
    Text *text;
    Draft *draft;
    SplitExpression sum; // the expression being read
    bool has_variables;  // it names some, even if they cancel
} Reader;

static bool advance(Reader *reader) {
    return lp_lexer_advance(&reader->lexer);
}

static bool at(const Reader *reader, char kind) {
    return reader->lexer.kind == kind;
}

static bool at_relation(const Reader *reader) {
    return at(reader, '<') || at(reader, '>') || at(reader, '=');
}

static bool at_sign(const Reader *reader) {
    return at(reader, '+') || at(reader, '-');
}

static bool at_part_end(const Reader *reader) {
    return at(reader, LEX_HEADING) || at(reader, LEX_END_OF_FILE);
}

static bool read_signs(Reader *reader, double *sign) {
    for (*sign = 1; at_sign(reader);) {
        *sign = at(reader, '-') ? -*sign : *sign;
        if (!advance(reader))
            return false;
    }
    return true;
}

static bool read_number(Reader *reader, double *value) {
    if (!read_signs(reader, value))
        return false;
    *value *= reader->lexer.number;
    return at(reader, LEX_NUMBER) ? advance(reader) : lp_lexer_expected(&reader->lexer, "a number");
}

static bool read_variable(Reader *reader, int *index) {
    Draft *draft = reader->draft;
    if (!at(reader, LEX_NAME))
        return lp_lexer_expected(&reader->lexer, "a variable");
    reader->has_variables = true;
    *index = names_find(&draft->variables, reader->lexer.word);
    if (*index != NAME_UNKNOWN)
        return advance(reader);
    *index = draft->problem->variables.count;
    if (reader->lexer.part >= PART_BOUNDS)
        text_warn(reader->text, "'%.200s' occurs in no row and not in the objective",
                  reader->lexer.word);
    return draft_add_variable(draft, reader->text, reader->lexer.word,
                              (Variable){.upper = INFINITY}) &&
           advance(reader);
}

// Signs and a number, either of which may be absent.
static bool read_coefficient(Reader *reader, double *value, bool *has_number) {
    if (!read_signs(reader, value))
        return false;
    *has_number = at(reader, LEX_NUMBER);
    *value *= *has_number ? reader->lexer.number : 1;
    return !*has_number || advance(reader);
}

static bool check_finite(const Reader *reader, double value) {
    return isfinite(value) ||
           TEXT_FAIL(reader->text, "a coefficient is too large; the limit is %g", INFINITE_BOUND);
}

static bool read_two(Reader *reader) {
    bool two = at(reader, LEX_NUMBER) && reader->lexer.number == 2;
    return two ? advance(reader) : lp_lexer_expected(&reader->lexer, "2");
}

static bool read_monomial(Reader *reader, double factor) {
    double value;
    bool has_number;
    int first = 0, second;
    if (!read_coefficient(reader, &value, &has_number) || !check_finite(reader, value) ||
        !read_variable(reader, &first))
        return false;
    second = first;
    bool squared = at(reader, '^');
    if (!squared && !at(reader, '*'))
        return lp_lexer_expected(&reader->lexer, "'^2' or '*'");
    if (!advance(reader) || !(squared ? read_two(reader) : read_variable(reader, &second)))
        return false;
    expression_add_product(&reader->sum.nonlinear, factor * value, first, second);
    return true;
}

// In the objective, and only there, the bracket is followed by "/ 2".
static bool read_quadratic(Reader *reader, double sign) {
    bool halved = reader->lexer.part <= PART_MAXIMIZE;
    if (!advance(reader))
        return false;
    while (!at(reader, ']')) {
        if (!read_monomial(reader, halved ? sign / 2 : sign))
            return false;
        if (!at(reader, ']') && !at_sign(reader))
            return lp_lexer_expected(&reader->lexer, "'+', '-' or ']'");
    }
    if (!advance(reader))
        return false;
    if (!halved)
        return true;
    return at(reader, '/') ? advance(reader) && read_two(reader)
                           : lp_lexer_expected(&reader->lexer, "'/ 2'");
}

static bool read_term(Reader *reader) {
    double value;
    bool has_number;
    int variable;
    if (!read_coefficient(reader, &value, &has_number))
        return false;
    if (at(reader, '[') && !has_number)
        return read_quadratic(reader, value);
    if (has_number && !at(reader, LEX_NAME)) {
        sum_add_term(&reader->sum.unrounded, value);
        return true;
    }
    if (!check_finite(reader, value) || !read_variable(reader, &variable))
        return false;
    PUSH(reader->sum.terms, (Term){variable, value});
    return true;
}

static bool read_sum(Reader *reader) {
    reader->sum.unrounded = (DecimalSum){0};
    reader->has_variables = false;
    for (bool more = !at_relation(reader); more; more = at_sign(reader))
        if (!read_term(reader))
            return false;
    terms_merge(&reader->sum.terms);
    reader->sum.constant = sum_value(reader->sum.unrounded);
    return true;
}

static bool read_objective(Reader *reader, Sense sense) {
    Problem *problem = reader->draft->problem;
    int line = reader->text->line;
    if ((at(reader, LEX_LABEL) && !advance(reader)) || (!at_part_end(reader) && !read_sum(reader)))
        return false;
    for (int t = 0; t < reader->sum.terms.count; t++)
        problem->variables.at[reader->sum.terms.at[t].variable].cost[LEADER] =
            reader->sum.terms.at[t].coefficient;
    problem->objective = (Objective){sense, reader->sum.constant, reader->sum.nonlinear, line};
    reader->sum.nonlinear = (Expression){0};
    reader->sum.terms.count = 0;
    return check_finite(reader, reader->sum.constant) &&
           (at_part_end(reader) || lp_lexer_expected(&reader->lexer, "'+', '-' or 'Subject To'"));
}

static void set_side(char relation, double value, double *lower, double *upper) {
    if (relation != '>')
        *upper = value;
    if (relation != '<')
        *lower = value;
}

static char mirrored(char relation) {
    return relation == '<' ? '>' : relation == '>' ? '<' : '=';
}

static bool read_relation(Reader *reader, char *relation) {
    *relation = reader->lexer.kind;
    return at_relation(reader) ? advance(reader)
                               : lp_lexer_expected(&reader->lexer, "'<=', '>=' or '='");
}

// Moves the constant of the sum just read to the side.
static void set_row_side(const Reader *reader, char relation, DecimalSum side, Row *row) {
    set_side(relation, sum_value(sum_minus(side, reader->sum.unrounded)), &row->lower, &row->upper);
}

// "sum rel number", or "number rel sum [rel number]". The sum may be empty.
static bool read_sides(Reader *reader, Row *row) {
    char relation, second;
    double value;
    bool empty = at_relation(reader);
    if (!read_sum(reader) || !read_relation(reader, &relation))
        return false;
    if (reader->has_variables || empty) {
        if (!read_number(reader, &value))
            return false;
        set_row_side(reader, relation, sum_of(value), row);
        return true;
    }
    DecimalSum first = reader->sum.unrounded;
    if (!read_sum(reader))
        return false;
    set_row_side(reader, mirrored(relation), first, row);
    if (!at_relation(reader))
        return true;
    if (!read_relation(reader, &second) || !read_number(reader, &value))
        return false;
    set_row_side(reader, second, sum_of(value), row);
    return (second == relation && second != '=') ||
           TEXT_FAIL(reader->text, "a range needs '<=' twice or '>=' twice");
}

static bool read_row(Reader *reader) {
    Text at_start = *reader->text;
    char *name = at(reader, LEX_LABEL) ? mem_string(reader->lexer.word) : NULL;
    Row row = {.lower = -INFINITY, .upper = INFINITY};
    bool read = (!name || advance(reader)) && read_sides(reader, &row);
    row.terms = reader->sum.terms;
    row.nonlinear = reader->sum.nonlinear;
    if (read) {
        reader->sum = (SplitExpression){0};
        read = draft_add_row(reader->draft, &at_start, name, row) &&
               draft_check_bounds(&at_start, row.lower, row.upper);
    }
    free(name);
    return read &&
           (reader->lexer.starts_line || at(reader, LEX_LABEL) || at_part_end(reader) ||
            TEXT_FAIL(reader->text,
                      "'%.200s' follows the row's right-hand side, which must be one number",
                      reader->lexer.word));
}

static bool read_bound(Reader *reader) {
    Text at_start = *reader->text;
    char before = 0, after = 0;
    double left = 0, right = 0;
    int index = 0;
    if ((!at(reader, LEX_NAME) &&
         !(read_number(reader, &left) && read_relation(reader, &before))) ||
        !read_variable(reader, &index))
        return false;
    Variable *variable = &reader->draft->problem->variables.at[index];
    if (!before && at(reader, LEX_NAME) && same_word(reader->lexer.word, "free")) {
        variable->lower = -INFINITY;
        variable->upper = INFINITY;
        return advance(reader);
    }
    if ((!before || at_relation(reader)) &&
        !(read_relation(reader, &after) && read_number(reader, &right)))
        return false;
    if (before)
        set_side(mirrored(before), left, &variable->lower, &variable->upper);
    if (after)
        set_side(after, right, &variable->lower, &variable->upper);
    if (before && after && (before != after || after == '='))
        return TEXT_FAIL(&at_start, "a range needs '<=' twice or '>=' twice");
    return draft_check_bounds(&at_start, variable->lower, variable->upper);
}

static bool read_integer(Reader *reader, bool binary) {
    int index = 0;
    if (!read_variable(reader, &index))
        return false;
    Variable *variable = &reader->draft->problem->variables.at[index];
    variable->integer = true;
    variable->lower = binary ? fmax(variable->lower, 0) : variable->lower;
    variable->upper = binary ? fmin(variable->upper, 1) : variable->upper;
    return true;
}

// A variable of the heading's name, last in a list of integers, would be lost from it.
static bool skip_empty_part(Reader *reader) {
    LpLexer heading = reader->lexer;
    Text at_start = *reader->text;
    if (names_find(&reader->draft->variables, heading.word) != NAME_UNKNOWN)
        return TEXT_FAIL(&at_start, "'%s' is both a variable and a heading; rename the variable",
                         heading.word);
    return (advance(reader) && at_part_end(reader)) ||
           TEXT_FAIL(&at_start, "Stackel does not solve models with entries under '%s'",
                     heading.word);
}

static bool read_part(Reader *reader) {
    LpPart part = reader->lexer.part;
    if (part <= PART_MAXIMIZE)
        return TEXT_FAIL(reader->text, "there is a second objective");
    if (part == PART_UNSUPPORTED)
        return skip_empty_part(reader);
    bool read = advance(reader);
    while (read && !at_part_end(reader))
        read = part == PART_ROWS     ? read_row(reader)
               : part == PART_BOUNDS ? read_bound(reader)
                                     : read_integer(reader, part == PART_BINARY);
    return read;
}

static bool read_parts(Reader *reader) {
    LpLexer *lexer = &reader->lexer;
    if (!advance(reader))
        return false;
    if (!at(reader, LEX_HEADING) || lexer->part > PART_MAXIMIZE)
        return lp_lexer_expected(lexer, "'Minimize' or 'Maximize'");
    Sense sense = lexer->part == PART_MINIMIZE ? MINIMIZE : MAXIMIZE;
    bool read = advance(reader) && read_objective(reader, sense);
    while (read && at(reader, LEX_HEADING) && lexer->part != PART_END)
        read = read_part(reader);
    if (!read || !at(reader, LEX_HEADING))
        return read && lp_lexer_expected(lexer, "'End'");
    return lp_lexer_skip_trailer(lexer);
}

bool lp_format_read(Text *text, Draft *draft) {
    Reader reader = {.lexer = {.text = text, .part = PART_END}, .text = text, .draft = draft};
    bool read = read_parts(&reader);
    free(reader.sum.terms.at);
    free(reader.sum.nonlinear.at);
    if (read)
        draft_name_rows(draft, "c");
    return read;
}
