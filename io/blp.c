// The statements of a .blp file. A first pass collects the declarations, so that a variable may
// be used above its own; a second reads the objectives and rows.
#include "io/blp.h"

#include "base/nearest.h"
#include "io/blp_expression.h"
#include "io/blp_habits.h"

#include <math.h>
#include <string.h>

static const char *const LEVELS[] = {"leader", "follower", NULL};
static const char *const DECLARATION[] = {"var", NULL};
// Alternately minimising and maximising.
static const char *const SENSES[] = {"minimize", "maximize", "minimise", "maximise",
                                     "min",      "max",      NULL};
enum { KIND_INTEGER, KIND_BINARY };

typedef struct {
    Lexer lexer;
    Text *text;
    Draft *draft;
    Level level;
    int follower, followers_begun; // the present section's, or 0 in the leader's
    int section_line[LEVEL_COUNT]; // of the latest section
    NameTable followers;
    Expression tape;
} Reader;

bool blp_is_reserved(const char *word) {
    const char *const *lists[] = {LEVELS,        DECLARATION, SENSES,
                                  BLP_FUNCTIONS, BLP_KINDS,   BLP_INFINITY};
    for (int l = 0; l < COUNT_OF(lists); l++)
        if (word_index(word, lists[l]) >= 0)
            return true;
    return false;
}

static bool is_relation(TokenKind kind) {
    return kind == TOKEN_AT_MOST || kind == TOKEN_AT_LEAST || kind == TOKEN_EQUAL;
}

static double as_bound(double value) {
    return fabs(value) >= INFINITE_BOUND ? copysign(INFINITY, value) : value;
}

// Narrows [lower, upper] by "... relation value".
static void restrict_range(TokenKind relation, double value, double *lower, double *upper) {
    if (relation != TOKEN_AT_LEAST)
        *upper = fmin(*upper, as_bound(value));
    if (relation != TOKEN_AT_MOST)
        *lower = fmax(*lower, as_bound(value));
}

static bool read_constant(Reader *reader, double *value) {
    reader->tape.count = 0;
    if (!blp_parse_expression(&reader->lexer, reader->draft, &reader->tape))
        return false;
    *value = reader->tape.at[0].constant;
    return (reader->tape.count == 1 && expression_is_constant(&reader->tape, 0)) ||
           TEXT_FAIL(reader->text, "a declaration's bounds must be constants; state this as a row");
}

static bool read_attribute(Reader *reader, Variable *variable) {
    Lexer *lexer = &reader->lexer;
    int kind = lexer_keyword(lexer, BLP_KINDS);
    if (kind == KIND_BINARY) {
        variable->lower = fmax(variable->lower, 0);
        variable->upper = fmin(variable->upper, 1);
    }
    if (kind >= 0) {
        variable->integer = true;
        return lexer_advance(lexer);
    }
    TokenKind relation = lexer->kind;
    double value;
    if (!is_relation(relation))
        return habit_expected(lexer, "'integer', 'binary' or a bound", BLP_KINDS);
    if (!lexer_advance(lexer) || !read_constant(reader, &value))
        return false;
    restrict_range(relation, value, &variable->lower, &variable->upper);
    return draft_check_bounds(reader->text, variable->lower, variable->upper);
}

static bool read_declared_name(Reader *reader) {
    Lexer *lexer = &reader->lexer;
    if (lexer->kind != TOKEN_NAME)
        return lexer_expected(lexer, "a variable's name");
    if (!lexer->quoted && blp_is_reserved(lexer->word))
        return TEXT_FAIL(reader->text,
                         "'%s' is a keyword; put it in double quotes to use it as a "
                         "name",
                         lexer->word);
    Variable variable = {.level = reader->level, .follower = reader->follower};
    return habit_check_declared(lexer) &&
           draft_add_variable(reader->draft, reader->text, lexer->word, variable) &&
           lexer_advance(lexer);
}

static TokenKind mirrored(TokenKind relation) {
    if (relation == TOKEN_EQUAL)
        return relation;
    return relation == TOKEN_AT_MOST ? TOKEN_AT_LEAST : TOKEN_AT_MOST;
}

// The "0 <=" of "var 0 <= x <= 1", if there is one.
static bool read_leading_bound(Reader *reader, Variable *variable) {
    Lexer *lexer = &reader->lexer;
    bool infinite = lexer_keyword(lexer, BLP_INFINITY) >= 0 && lexer_peek(lexer) == '>';
    if (!infinite && (lexer->kind == TOKEN_NAME || lexer_at_statement_end(lexer)))
        return true;
    double value;
    if (!read_constant(reader, &value))
        return false;
    if (!is_relation(lexer->kind))
        return lexer_expected(lexer, "'<=' or '>=' between the bound and the variable's name");
    restrict_range(mirrored(lexer->kind), value, &variable->lower, &variable->upper);
    return draft_check_bounds(reader->text, variable->lower, variable->upper) &&
           lexer_advance(lexer);
}

static bool read_declaration(Reader *reader) {
    Lexer *lexer = &reader->lexer;
    Problem *problem = reader->draft->problem;
    int first = problem->variables.count;
    Variable shared = {.lower = -INFINITY, .upper = INFINITY};
    if (!lexer_advance(lexer) || !read_leading_bound(reader, &shared) ||
        !read_declared_name(reader))
        return false;
    while (lexer->kind == TOKEN_COMMA)
        if (!lexer_advance(lexer) || !read_declared_name(reader))
            return false;
    while (!lexer_at_statement_end(lexer))
        if (!read_attribute(reader, &shared))
            return false;
    for (int j = first; j < problem->variables.count; j++) {
        problem->variables.at[j].integer = shared.integer;
        problem->variables.at[j].lower = shared.lower;
        problem->variables.at[j].upper = shared.upper;
    }
    return true;
}

static bool check_split(const Reader *reader, const SplitExpression *split) {
    bool in_range = !isnan(split->constant);
    for (int t = 0; t < split->terms.count; t++)
        in_range = in_range && fabs(split->terms.at[t].coefficient) < INFINITE_BOUND;
    for (int n = 0; n < split->nonlinear.count; n++)
        in_range = in_range && isfinite(split->nonlinear.at[n].constant);
    return in_range ||
           TEXT_FAIL(reader->text, "a coefficient is too large; the limit is %g", INFINITE_BOUND);
}

static bool expect_end(const Reader *reader) {
    const Lexer *lexer = &reader->lexer;
    if (lexer->kind == TOKEN_NAME && !habit_check_unknown(lexer, &(Problem){0}))
        return false;
    if (lexer->kind == TOKEN_NAME || lexer->kind == TOKEN_OPEN || lexer->kind == TOKEN_NUMBER)
        return lexer_expected(lexer, "an operator such as '*' or '+'");
    return lexer_at_statement_end(lexer) || lexer_expected(lexer, "the end of the line");
}

static bool skip_tokens(Lexer *lexer, int count) {
    while (count--)
        if (!lexer_advance(lexer))
            return false;
    return true;
}

static bool at_label(const Lexer *lexer) {
    return lexer->kind == TOKEN_NAME && lexer_peek(lexer) == ':';
}

// An objective's name is not kept.
static bool read_objective(Reader *reader, Sense sense) {
    Lexer *lexer = &reader->lexer;
    Problem *problem = reader->draft->problem;
    Objective *objective = reader->level == LEADER
                               ? &problem->objective
                               : &problem->followers.at[reader->follower].objective;
    int line = reader->text->line;
    if (objective->line)
        return TEXT_FAIL(reader->text, "the %s already has an objective on line %d",
                         level_name(reader->level), objective->line);
    if (!lexer_advance(lexer) ||
        !skip_tokens(lexer, at_label(lexer) ? 2 : lexer->kind == TOKEN_COLON) ||
        !blp_parse_expression(lexer, reader->draft, &reader->tape) || !expect_end(reader))
        return false;
    SplitExpression split = expression_split(&reader->tape);
    bool sound = check_split(reader, &split) &&
                 (isfinite(split.constant) || TEXT_FAIL(reader->text, "the objective is infinite"));
    if (sound && reader->level == LEADER)
        leader_set_objective(problem, sense, &split);
    else if (sound)
        follower_set_objective(problem, reader->follower, sense, &split);
    objective->line = line;
    free(split.terms.at);
    free(split.nonlinear.at);
    return sound;
}

// A row as written: up to three sides on one tape, and the relations between them.
typedef struct {
    int root[3];
    TokenKind relation[2];
    int count;
} Sides;

static bool read_sides(Reader *reader, const char *name, Sides *sides) {
    Lexer *lexer = &reader->lexer;
    for (;;) {
        if (!blp_parse_expression(lexer, reader->draft, &reader->tape))
            return false;
        sides->root[sides->count++] = reader->tape.count - 1;
        if (sides->count == 3 || !is_relation(lexer->kind))
            break;
        sides->relation[sides->count - 1] = lexer->kind;
        if (!lexer_advance(lexer))
            return false;
    }
    if (sides->count == 1 && lexer_at_statement_end(lexer))
        return habit_check_label(lexer, name) &&
               TEXT_FAIL(reader->text, "expected '<=', '>=' or '='; to continue a line, end it "
                                       "with an operator");
    return expect_end(reader);
}

static bool check_range(const Reader *reader, const Sides *sides) {
    if (sides->relation[0] != sides->relation[1] || sides->relation[0] == TOKEN_EQUAL)
        return TEXT_FAIL(reader->text, "a range needs '<=' twice or '>=' twice");
    return (expression_is_constant(&reader->tape, sides->root[0]) &&
            expression_is_constant(&reader->tape, sides->root[2])) ||
           TEXT_FAIL(reader->text, "the outer sides of a range must be constants; write two rows");
}

// Moves everything to the left, or to the middle of a range.
static SplitExpression gather_sides(Expression *tape, const Sides *sides, Row *row) {
    if (sides->count == 2) {
        expression_apply(tape, OP_SUBTRACT, sides->root[0], sides->root[1]);
        SplitExpression split = expression_split(tape);
        restrict_range(sides->relation[0], 0 - split.constant, &row->lower, &row->upper);
        return split;
    }
    DecimalSum left = expression_constant_sum(tape, sides->root[0]);
    DecimalSum right = expression_constant_sum(tape, sides->root[2]);
    tape->count--;
    SplitExpression split = expression_split(tape);
    double first = sum_value(sum_minus(left, split.unrounded));
    double last = sum_value(sum_minus(right, split.unrounded));
    restrict_range(mirrored(sides->relation[0]), first, &row->lower, &row->upper);
    restrict_range(sides->relation[1], last, &row->lower, &row->upper);
    return split;
}

static bool read_row(Reader *reader, const char *name) {
    Text at_start = *reader->text;
    Sides sides = {0};
    if (!read_sides(reader, name, &sides) || (sides.count == 3 && !check_range(reader, &sides)))
        return false;
    Row row = {.level = reader->level,
               .follower = reader->follower,
               .lower = -INFINITY,
               .upper = INFINITY};
    SplitExpression split = gather_sides(&reader->tape, &sides, &row);
    row.terms = split.terms;
    row.nonlinear = split.nonlinear;
    return draft_add_row(reader->draft, &at_start, name, row) && check_split(reader, &split) &&
           draft_check_bounds(reader->text, row.lower, row.upper);
}

static bool read_objective_or_row(Reader *reader, const char *name) {
    // A variable may be called "min" in quotes, and then be used without them.
    int sense = lexer_keyword(&reader->lexer, SENSES);
    if (name && names_find(reader->lexer.variables, reader->lexer.word) != NAME_UNKNOWN)
        sense = -1;
    return sense >= 0 ? read_objective(reader, sense % 2 ? MAXIMIZE : MINIMIZE)
                      : read_row(reader, name);
}

static bool read_named(Reader *reader) {
    char *name = mem_string(reader->lexer.word);
    bool read = skip_tokens(&reader->lexer, 2) && read_objective_or_row(reader, name);
    free(name);
    return read;
}

static bool skip_statement(Reader *reader) {
    while (!lexer_at_statement_end(&reader->lexer))
        if (!lexer_advance(&reader->lexer))
            return false;
    return true;
}

static bool declare_follower(Reader *reader) {
    Problem *problem = reader->draft->problem;
    const char *name = reader->lexer.kind == TOKEN_NAME ? reader->lexer.word : NULL;
    if (reader->follower && (!name || !problem->followers.at[0].name))
        return TEXT_FAIL(reader->text,
                         "the follower's section already began on line %d; several followers "
                         "each need a name, as in 'follower north'",
                         reader->section_line[FOLLOWER]);
    if (reader->follower)
        PUSH(problem->followers, (Follower){.objective.sense = MINIMIZE});
    if (!name)
        return true;
    char *kept = problem->followers.at[reader->follower].name = mem_string(name);
    if (names_add(&reader->followers, kept, reader->text->line))
        return text_check_name(reader->text, name);
    return TEXT_FAIL(reader->text, "the section of the follower '%s' already began on line %d",
                     name, names_find(&reader->followers, name));
}

static bool read_section_start(Reader *reader, Level level, bool declaring) {
    Lexer *lexer = &reader->lexer;
    int line = reader->text->line;
    if (level == LEADER && reader->section_line[LEADER])
        return TEXT_FAIL(reader->text, "the leader's section already began on line %d",
                         reader->section_line[LEADER]);
    reader->level = level;
    reader->follower = level == FOLLOWER ? reader->followers_begun++ : 0;
    if (!lexer_advance(lexer) || (level == FOLLOWER && declaring && !declare_follower(reader)))
        return false;
    reader->section_line[level] = line;
    if (level == FOLLOWER && lexer->kind == TOKEN_NAME && !lexer_advance(lexer))
        return false;
    return lexer->kind == TOKEN_COLON
               ? lexer_advance(lexer)
               : lexer_at_statement_end(lexer) || lexer_expected(lexer, "the end of the line");
}

// A statement that starts with an undeclared word may be a misspelt keyword.
static bool check_first_word(const Reader *reader) {
    const Lexer *lexer = &reader->lexer;
    if (lexer->kind != TOKEN_NAME || blp_is_reserved(lexer->word) || lexer_at_dual(lexer) ||
        names_find(lexer->variables, lexer->word) != NAME_UNKNOWN)
        return true;
    if (!habit_check_unknown(lexer, reader->draft->problem))
        return false;
    Nearest nearest = {.word = lexer->word};
    nearest_consider_table(&nearest, lexer->variables);
    const char *keywords[] = {LEVELS[0], LEVELS[1], DECLARATION[0], SENSES[0], SENSES[1]};
    for (int k = 0; k < COUNT_OF(keywords); k++)
        nearest_consider(&nearest, keywords[k]);
    return *reader->text->next == '(' ||
           TEXT_FAIL(reader->text, "'%s' is neither a keyword nor a declared variable%s",
                     lexer->word, nearest_hint(&nearest));
}

static bool read_statement(Reader *reader, bool declaring) {
    Lexer *lexer = &reader->lexer;
    int level = lexer_keyword(lexer, LEVELS), sense = lexer_keyword(lexer, SENSES);
    if (level >= 0)
        return read_section_start(reader, (Level)level, declaring);
    if (reader->level == LEVEL_COUNT)
        return habit_expected(lexer, "'leader' or 'follower'", LEVELS);
    if (lexer_keyword(lexer, DECLARATION) >= 0)
        return declaring ? read_declaration(reader) : skip_statement(reader);
    int filler = habit_subject_to(lexer);
    if (filler)
        return skip_tokens(lexer, filler) && skip_tokens(lexer, lexer->kind == TOKEN_COLON);
    if (declaring)
        return (sense >= 0 || habit_check_statement(lexer)) && skip_statement(reader);
    reader->tape.count = 0;
    if (sense < 0 && at_label(lexer))
        return read_named(reader);
    return check_first_word(reader) && read_objective_or_row(reader, NULL);
}

static bool read_pass(Reader *reader, bool declaring) {
    Lexer *lexer = &reader->lexer;
    reader->level = LEVEL_COUNT;
    reader->followers_begun = 0;
    memset(reader->section_line, 0, sizeof reader->section_line);
    bool sound = lexer_start(lexer, reader->text, &reader->draft->variables);
    while (sound && lexer->kind != TOKEN_END_OF_FILE)
        sound = lexer->kind == TOKEN_END ? lexer_advance(lexer) : read_statement(reader, declaring);
    return sound;
}

static bool check_level(const Reader *reader, Level level) {
    if (!reader->section_line[level])
        return TEXT_FAIL(reader->text, "the file ends without a '%s' section", level_name(level));
    return level == FOLLOWER || reader->draft->problem->objective.line ||
           FAIL_INPUT(reader->text->error, reader->text->path, reader->section_line[level],
                      "the %s has no 'minimize' or 'maximize' line", level_name(level));
}

bool blp_begins(Text *text) {
    Error unused;
    Text start = *text;
    start.error = &unused;
    Lexer lexer;
    return lexer_start(&lexer, &start, &(NameTable){0}) && lexer_keyword(&lexer, LEVELS) >= 0;
}

bool blp_read(Text *text, Draft *draft) {
    Reader reader = {.text = text, .draft = draft};
    bool read = read_pass(&reader, true) && read_pass(&reader, false) &&
                check_level(&reader, LEADER) && check_level(&reader, FOLLOWER);
    free(reader.tape.at);
    names_free(&reader.followers);
    if (read)
        draft_name_rows(draft, "row");
    return read && draft_link_duals(draft, text);
}
