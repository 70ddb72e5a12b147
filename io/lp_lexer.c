#include "io/lp_lexer.h"

#include "base/number.h"

#include <math.h>
#include <string.h>

static const char *const *const HEADINGS[] = {
    [PART_MINIMIZE] = (const char *const[]){"minimize", "minimise", "minimum", "min", NULL},
    [PART_MAXIMIZE] = (const char *const[]){"maximize", "maximise", "maximum", "max", NULL},
    [PART_ROWS] = (const char *const[]){"subject", "such", "st", "s.t.", "st.", NULL},
    [PART_BOUNDS] = (const char *const[]){"bounds", "bound", NULL},
    [PART_GENERAL] =
        (const char *const[]){"general", "generals", "gen", "integer", "integers", NULL},
    [PART_BINARY] = (const char *const[]){"binary", "binaries", "bin", NULL},
    [PART_UNSUPPORTED] = (const char *const[]){"sos", "semi", "semis", "lazy", "user", "pwl", NULL},
    [PART_END] = (const char *const[]){"end", NULL},
};
static const char *const INFINITIES[] = {"inf", "infinity", NULL};

static int heading_of(const char *word) {
    for (int part = 0; part < COUNT_OF(HEADINGS); part++)
        if (word_index(word, HEADINGS[part]) >= 0)
            return part;
    return -1;
}

bool lp_is_reserved(const char *word) {
    return heading_of(word) >= 0 || word_index(word, INFINITIES) >= 0 || same_word(word, "free") ||
           same_word(word, "nan");
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

// Returns the relation's length, or 0.
static size_t scan_relation(const char *at, char *kind) {
    static const char *const spellings[] = {"<=", "=<", "≤", "<", ">=", "=>", "≥", ">", "==", "="};
    for (int s = 0; s < COUNT_OF(spellings); s++)
        if (*at == *spellings[s] && strncmp(at, spellings[s], strlen(spellings[s])) == 0) {
            *kind = "<>="[s / 4];
            return strlen(spellings[s]);
        }
    return 0;
}

// Brackets inside a name, as in x[1,-2], belong to it.
static size_t name_length(const char *at) {
    size_t length = 0;
    char unused;
    for (int depth = 0; at[length] && !strchr(" \t\n", at[length]); length++) {
        if (!depth && (strchr("+-*^]:\\", at[length]) || scan_relation(at + length, &unused)))
            break;
        depth += (at[length] == '[') - (at[length] == ']');
    }
    return length;
}

static void skip_blanks(LpLexer *lexer) {
    Text *text = lexer->text;
    lexer->starts_line = !text->line;
    text->line += !text->line;
    for (;; text->next++) {
        text->next += strspn(text->next, " \t");
        if (*text->next == '\\')
            text->next += strcspn(text->next, "\n");
        if (*text->next != '\n')
            return;
        text->line += text->next[1] != 0;
        lexer->starts_line = true;
    }
}

static bool take(LpLexer *lexer, char kind, size_t length) {
    if (length > MAX_NAME_BYTES)
        return TEXT_FAIL(lexer->text, "a name is longer than the limit of %d bytes",
                         MAX_NAME_BYTES);
    memcpy(lexer->word, lexer->text->next, length);
    lexer->word[length] = 0;
    lexer->text->next += length;
    lexer->kind = kind;
    return true;
}

// A D exponent is taken only in its full form, 1.0D+03, since "2d+3" may hold a variable.
static bool take_number(LpLexer *lexer) {
    const char *at = lexer->text->next;
    size_t length = number_scan(at, "eE", &lexer->number);
    if (length && memchr(at, '.', length) && (at[length] == 'D' || at[length] == 'd') &&
        (at[length + 1] == '+' || at[length + 1] == '-'))
        length = number_scan(at, "dD", &lexer->number);
    if (length && at[length] == ',')
        return TEXT_FAIL(lexer->text,
                         "'%.*s' has a comma; write numbers with a decimal point and no separators",
                         (int)strspn(at, "0123456789.,"), at);
    if (!length || at[length] == '.')
        return TEXT_FAIL(lexer->text, "a number is malformed or has over %d digits",
                         MAX_NUMBER_BYTES);
    if (lexer->number >= INFINITE_BOUND)
        lexer->number = INFINITY;
    return take(lexer, LEX_NUMBER, length);
}

static bool take_word(LpLexer *lexer) {
    Text *text = lexer->text;
    if (!take(lexer, LEX_NAME, name_length(text->next)))
        return false;
    char *after = text->next + strspn(text->next, " \t"), unused;
    int part = lexer->starts_line && !scan_relation(after, &unused) ? heading_of(lexer->word) : -1;
    bool objective_heading = part == PART_MINIMIZE || part == PART_MAXIMIZE;
    if (*after == ':' && !(objective_heading && lexer->part == PART_END)) {
        lexer->kind = LEX_LABEL;
        text->next = after + 1;
    } else if (part >= 0) {
        lexer->kind = LEX_HEADING;
        lexer->part = (LpPart)part;
        if (same_word(lexer->word, "subject") || same_word(lexer->word, "such"))
            text->next = after + name_length(after);
        text->next += *text->next == ':';
    } else if (word_index(lexer->word, INFINITIES) >= 0) {
        lexer->kind = LEX_NUMBER;
        lexer->number = INFINITY;
    }
    return lexer->kind != LEX_NAME || !same_word(lexer->word, "nan") ||
           TEXT_FAIL(text, "'%s' is not a number", lexer->word);
}

bool lp_lexer_advance(LpLexer *lexer) {
    skip_blanks(lexer);
    const char *at = lexer->text->next;
    char relation;
    size_t length = scan_relation(at, &relation);
    if (length)
        return take(lexer, relation, length);
    if (!*at || strchr("+-*^/[]", *at))
        return take(lexer, *at, *at != 0);
    if (*at == ':')
        return TEXT_FAIL(lexer->text, "':' has no name before it");
    return is_digit(*at) || *at == '.' ? take_number(lexer) : take_word(lexer);
}

bool lp_lexer_expected(const LpLexer *lexer, const char *what) {
    if (lexer->kind == LEX_END_OF_FILE)
        return TEXT_FAIL(lexer->text, "expected %s before the end of the file; is it cut off?",
                         what);
    return TEXT_FAIL(lexer->text, "expected %s, found '%.200s'", what, lexer->word);
}
