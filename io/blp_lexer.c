#include "io/blp_lexer.h"

#include "base/number.h"

#include <string.h>
#include <strings.h>

// Longer spellings stand before their prefixes.
static const struct {
    const char *spelling;
    TokenKind kind;
} SYMBOLS[] = {
    {"+", TOKEN_PLUS},      {"-", TOKEN_MINUS},     {"**", TOKEN_POWER},   {"*", TOKEN_TIMES},
    {"/", TOKEN_OVER},      {"^", TOKEN_POWER},     {"(", TOKEN_OPEN},     {")", TOKEN_CLOSE},
    {",", TOKEN_COMMA},     {":", TOKEN_COLON},     {"<=", TOKEN_AT_MOST}, {"=<", TOKEN_AT_MOST},
    {">=", TOKEN_AT_LEAST}, {"=>", TOKEN_AT_LEAST}, {"==", TOKEN_EQUAL},   {"=", TOKEN_EQUAL},
    {"≤", TOKEN_AT_MOST},   {"≥", TOKEN_AT_LEAST},  {"×", TOKEN_TIMES},    {"·", TOKEN_TIMES},
    {"–", TOKEN_MINUS},
};

static int symbol_at(const char *at) {
    for (int s = 0; s < COUNT_OF(SYMBOLS); s++)
        if (*at == *SYMBOLS[s].spelling &&
            strncmp(at, SYMBOLS[s].spelling, strlen(SYMBOLS[s].spelling)) == 0)
            return s;
    return -1;
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_name_character(char c, bool first) {
    bool letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || (c & 0x80);
    return letter || (!first && (is_digit(c) || c == '.' || c == '[' || c == ']'));
}

// A comma belongs to a name only between brackets, as in flow[a,b].
static size_t name_length(const char *at) {
    size_t length = 0, outside_comma = 0;
    int depth = 0;
    for (; is_name_character(at[length], !length) || (depth > 0 && at[length] == ','); length++) {
        if ((at[length] & 0x80) && symbol_at(at + length) >= 0)
            break;
        depth += (at[length] == '[') - (at[length] == ']');
        if (at[length] == ',' && !outside_comma)
            outside_comma = length;
        if (depth <= 0)
            outside_comma = 0;
    }
    return outside_comma ? outside_comma : length;
}

bool name_has_range(const char *name) {
    const char *bracket = strchr(name, '[');
    return bracket && strstr(bracket, "..");
}

bool lexer_is_plain_name(const char *text) {
    return !text[name_length(text)] && !name_has_range(text);
}

static bool refuse_length(const Lexer *lexer) {
    return TEXT_FAIL(lexer->text, "a name is longer than the limit of %d bytes", MAX_NAME_BYTES);
}

static bool take(Lexer *lexer, TokenKind kind, size_t length) {
    if (length > MAX_NAME_BYTES)
        return refuse_length(lexer);
    memcpy(lexer->word, lexer->text->next, length);
    lexer->word[length] = 0;
    lexer->kind = kind;
    lexer->text->next += length;
    return true;
}

// A quote inside a quoted name is written twice.
static bool take_quoted(Lexer *lexer) {
    char *at = lexer->text->next + 1;
    size_t length = 0;
    for (; *at != '"' || at[1] == '"'; at++) {
        if (!*at || *at == '\n')
            return TEXT_FAIL(lexer->text, "a quoted name lacks its closing quote");
        if (length == MAX_NAME_BYTES)
            return refuse_length(lexer);
        at += *at == '"';
        lexer->word[length++] = *at;
    }
    lexer->word[length] = 0;
    lexer->kind = TOKEN_NAME;
    lexer->quoted = true;
    lexer->text->next = at + 1;
    return length || TEXT_FAIL(lexer->text, "a quoted name is empty");
}

static bool variable_starts(const Lexer *lexer, const char *at) {
    char *name = mem_text(at, name_length(at));
    bool declared = names_find(lexer->variables, name) != NAME_UNKNOWN;
    free(name);
    return declared;
}

// "2d1" is twice d1 where that is a variable, and otherwise 20. "2e1" is never guessed.
static bool take_number(Lexer *lexer) {
    const char *at = lexer->text->next;
    size_t length = number_scan(at, "", &lexer->number);
    if (!length)
        return TEXT_FAIL(lexer->text, "a number is malformed or has over %d digits",
                         MAX_NUMBER_BYTES);
    if (at[length] && strchr("eEdD", at[length])) {
        bool variable = variable_starts(lexer, at + length);
        if (variable && strchr("eE", at[length]) && is_digit(at[length + 1]))
            return TEXT_FAIL(lexer->text,
                             "'%.*s' could be a number or a product; put a space "
                             "before the variable, or a sign in the exponent",
                             (int)(length + name_length(at + length)), at);
        length = number_scan(at, variable ? "eE" : "eEdD", &lexer->number);
    }
    if (at[length] == ',' && is_digit(at[length + 1]))
        return TEXT_FAIL(lexer->text,
                         "'%.*s' has a comma; write numbers with a decimal point and "
                         "no separators",
                         (int)strspn(at, "0123456789.,"), at);
    return take(lexer, TOKEN_NUMBER, length);
}

static bool take_symbol(Lexer *lexer, int symbol) {
    TokenKind kind = SYMBOLS[symbol].kind;
    if (kind == TOKEN_OPEN && !lexer->open_parentheses++)
        lexer->first_open_line = lexer->text->line;
    if (kind == TOKEN_CLOSE && !lexer->open_parentheses--)
        return TEXT_FAIL(lexer->text, "')' has no '(' before it");
    return take(lexer, kind, strlen(SYMBOLS[symbol].spelling));
}

// Stops at a line end only if that ends a statement.
static void skip_blanks(Lexer *lexer) {
    Text *text = lexer->text;
    bool goes_on =
        lexer->open_parentheses || lexer->previous == TOKEN_END || lexer->previous >= TOKEN_PLUS;
    for (;; text->next++, text->line++) {
        while (*text->next == ' ' || *text->next == '\t')
            text->next++;
        if (*text->next == '#')
            text->next += strcspn(text->next, "\n");
        if (*text->next != '\n' || !goes_on)
            return;
        if (!text->next[1])
            text->line--; // the end of the file belongs to the last line
    }
}

static bool take_end_of_file(Lexer *lexer) {
    if (!lexer->open_parentheses)
        return take(lexer, TOKEN_END_OF_FILE, 0);
    lexer->text->line = lexer->first_open_line;
    return TEXT_FAIL(lexer->text, "'(' is never closed");
}

// Such a word is a name like any other, unless a bracket follows.
static bool check_no_loop(const Lexer *lexer) {
    static const char *const loops[] = {"sum", "prod", "quicksum", "forall", "for", "∑", "Σ", NULL};
    char next = lexer_peek(lexer);
    return (next != '(' && next != '{') || lexer_keyword(lexer, loops) < 0 ||
           TEXT_FAIL(lexer->text, "'%s%c' cannot be read: " NO_SETS, lexer->word, next);
}

bool lexer_advance(Lexer *lexer) {
    lexer->previous = lexer->kind;
    lexer->quoted = false;
    skip_blanks(lexer);
    const char *at = lexer->text->next;
    if (!*at)
        return take_end_of_file(lexer);
    if (*at == '\n' || *at == ';')
        return take(lexer, TOKEN_END, *at == ';');
    if (*at == '"')
        return take_quoted(lexer);
    if (is_digit(*at) || *at == '.')
        return take_number(lexer);
    size_t length = name_length(at);
    if (length)
        return take(lexer, TOKEN_NAME, length) && check_no_loop(lexer);
    int symbol = symbol_at(at);
    if (symbol >= 0)
        return take_symbol(lexer, symbol);
    if (*at == '<' || *at == '>')
        return TEXT_FAIL(lexer->text, "a strict '%c' has no optimum; write '%c='", *at, *at);
    if (*at == '{' || *at == '[')
        return TEXT_FAIL(lexer->text, "unexpected '%c': " NO_SETS, *at);
    return TEXT_FAIL(lexer->text, "unexpected character '%c'", *at);
}

bool lexer_start(Lexer *lexer, Text *text, const NameTable *variables) {
    *lexer = (Lexer){.text = text, .variables = variables, .kind = TOKEN_END};
    text->next = text->data;
    text->line = 1;
    return lexer_advance(lexer);
}

int lexer_keyword(const Lexer *lexer, const char *const *keywords) {
    return lexer->kind == TOKEN_NAME && !lexer->quoted ? word_index(lexer->word, keywords) : -1;
}

char lexer_peek(const Lexer *lexer) {
    return lexer->text->next[strspn(lexer->text->next, " \t")];
}

bool lexer_word_follows(const Lexer *lexer, const char *word) {
    const char *at = lexer->text->next + strspn(lexer->text->next, " \t");
    size_t length = name_length(at);
    return word ? length == strlen(word) && strncasecmp(at, word, length) == 0 : length > 0;
}

bool lexer_at_dual(const Lexer *lexer) {
    return lexer_keyword(lexer, (const char *const[]){"dual", NULL}) >= 0 &&
           lexer_peek(lexer) == '(';
}

bool lexer_at_statement_end(const Lexer *lexer) {
    return lexer->kind == TOKEN_END || lexer->kind == TOKEN_END_OF_FILE;
}

bool lexer_expected(const Lexer *lexer, const char *what) {
    if (lexer_at_statement_end(lexer))
        return TEXT_FAIL(lexer->text, "expected %s before the end of the %s", what,
                         lexer->kind != TOKEN_END ? "file"
                         : *lexer->word           ? "statement"
                                                  : "line");
    return TEXT_FAIL(lexer->text, "expected %s, found '%s'", what, lexer->word);
}
