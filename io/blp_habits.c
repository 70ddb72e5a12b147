#include "io/blp_habits.h"

#include "base/nearest.h"

#include <string.h>

static const char *const STATEMENTS[] = {"leader",   "follower", "var", "minimize",
                                         "maximize", "min",      "max", NULL};

// Words of other languages that no spelling distance finds.
static const struct {
    const char *word, *keyword;
} SYNONYMS[] = {{"variable", "var"},   {"variables", "var"},  {"upper", "leader"},
                {"lower", "follower"}, {"int", "integer"},    {"bin", "binary"},
                {"bool", "binary"},    {"boolean", "binary"}, {"general", "integer"}};

static const char *keyword_meant(const char *word, const char *const *keywords) {
    for (int s = 0; s < COUNT_OF(SYNONYMS); s++)
        if (same_word(word, SYNONYMS[s].word) && word_index(SYNONYMS[s].keyword, keywords) >= 0)
            return SYNONYMS[s].keyword;
    Nearest nearest = {.word = word};
    for (; *keywords; keywords++)
        nearest_consider(&nearest, *keywords);
    return nearest.best;
}

bool habit_expected(const Lexer *lexer, const char *what, const char *const *words) {
    const char *meant = lexer->kind == TOKEN_NAME ? keyword_meant(lexer->word, words) : NULL;
    if (!meant)
        return lexer_expected(lexer, what);
    return TEXT_FAIL(lexer->text, "expected %s, found '%s'; did you mean '%s'?", what, lexer->word,
                     meant);
}

// In valid .blp, a row's first word has an operator or a colon after it.
static bool stands_as_keyword(const Lexer *lexer) {
    char next = lexer_peek(lexer);
    return !next || strchr("\n#;\"0123456789.", next) || lexer_word_follows(lexer, NULL);
}

// "st" may also name a variable or a row, and then an operator or a colon follows.
int habit_subject_to(const Lexer *lexer) {
    int word =
        lexer_keyword(lexer, (const char *const[]){"subject", "such", "s.t.", "st", "st.", NULL});
    if (word < 2)
        return word >= 0 && lexer_word_follows(lexer, word ? "that" : "to") ? 2 : 0;
    char next = lexer_peek(lexer);
    bool signed_row =
        (next == '+' || next == '-') && names_find(lexer->variables, lexer->word) == NAME_UNKNOWN;
    return stands_as_keyword(lexer) || next == '(' || signed_row;
}

// "folower:" would name a row that goes on in the next line, but no row starts with a keyword.
static bool heads_section(const Lexer *lexer) {
    if (lexer_peek(lexer) != ':')
        return false;
    Error unused;
    Text text = *lexer->text;
    text.error = &unused;
    Lexer ahead = *lexer;
    ahead.text = &text;
    bool at_colon = lexer_advance(&ahead);
    return at_colon && lexer_advance(&ahead) && text.line > lexer->text->line &&
           lexer_keyword(&ahead, (const char *const[]){"var", NULL}) >= 0;
}

bool habit_check_statement(const Lexer *lexer) {
    if (lexer->kind != TOKEN_NAME || lexer->quoted ||
        !(stands_as_keyword(lexer) || heads_section(lexer)))
        return true;
    if (lexer_keyword(lexer, (const char *const[]){"set", "param", "for", "forall", "sum", NULL}) >=
        0)
        return TEXT_FAIL(lexer->text, "'%s' cannot be read: " NO_SETS, lexer->word);
    const char *meant = keyword_meant(lexer->word, STATEMENTS);
    if (!meant && lexer_word_follows(lexer, "to"))
        meant = keyword_meant(lexer->word, (const char *const[]){"subject", NULL});
    return !meant || names_find(lexer->variables, lexer->word) != NAME_UNKNOWN ||
           TEXT_FAIL(lexer->text,
                     "'%s' is neither a keyword nor a declared variable; did you mean '%s'?",
                     lexer->word, meant);
}

bool habit_check_label(const Lexer *lexer, const char *name) {
    const char *meant =
        name ? keyword_meant(name, (const char *const[]){"minimize", "maximize", NULL}) : NULL;
    return !meant ||
           TEXT_FAIL(lexer->text, "the row '%s' has no '<=', '>=' or '='; did you mean '%s'?", name,
                     meant);
}

// A released file may hold such a name, so it gets only a warning until a member is used.
bool habit_check_declared(const Lexer *lexer) {
    if (lexer->quoted)
        return true;
    if (strchr(lexer->word, '[') && !strchr(lexer->word, ']') &&
        (lexer_peek(lexer) == ':' || lexer_word_follows(lexer, "in")))
        return TEXT_FAIL(lexer->text, "'%s' begins a set: " NO_SETS, lexer->word);
    if (name_has_range(lexer->word))
        text_warn(lexer->text, "'%.100s' declares one variable of that name: " NO_SETS,
                  lexer->word);
    return true;
}

bool habit_check_unknown(const Lexer *lexer, const Problem *problem) {
    if (habit_subject_to(lexer) == 2)
        return TEXT_FAIL(lexer->text, "'subject to' must begin a line");
    if (lexer_keyword(lexer, (const char *const[]){"sum", "for", "forall", NULL}) >= 0)
        return TEXT_FAIL(lexer->text, "'%s' cannot be read: " NO_SETS, lexer->word);
    size_t stem = strcspn(lexer->word, "[");
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        if (name_has_range(variable->name) && strncmp(variable->name, lexer->word, stem) == 0 &&
            variable->name[stem] == '[')
            return FAIL_INPUT(lexer->text->error, lexer->text->path, variable->line,
                              "'%.100s' declares one variable of that name, not the '%.100s' of "
                              "line %d: " NO_SETS,
                              variable->name, lexer->word, lexer->text->line);
    }
    return true;
}
