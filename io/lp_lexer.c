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
    [PART_UNSUPPORTED] = (const char *const[]){"sos", "semi", "semis", "pwl", "pwlobj", NULL},
    [PART_END] = (const char *const[]){"end", NULL},
};
// Longer headings, which are tried first. A blank stands for any number of them.
static const struct {
    const char *phrase;
    LpPart part;
} PHRASES[] = {
    {"lazy constraints 1", PART_ROWS},     {"lazy constraints 2", PART_ROWS},
    {"lazy constraints 3", PART_ROWS},     {"lazy constraints", PART_ROWS},
    {"user cuts", PART_UNSUPPORTED},       {"general constraints", PART_UNSUPPORTED},
    {"semi-continuous", PART_UNSUPPORTED}, {"semi-integer", PART_UNSUPPORTED},
    {"semi-integers", PART_UNSUPPORTED},
};
static const char *const INFINITIES[] = {"inf", "infinity", NULL};

static int heading_of(const char *word) {
    for (int part = 0; part < COUNT_OF(HEADINGS); part++)
        if (word_index(word, HEADINGS[part]) >= 0)
            return part;
    return -1;
}

// The length of the phrase at the start of a line that holds nothing else, or 0.
static size_t phrase_length(const char *line, const char *phrase) {
    const char *at = line;
    for (; *phrase; phrase++) {
        size_t step = *phrase == ' ' ? strspn(at, " \t") : lower_case(*at) == *phrase;
        if (!step)
            return 0;
        at += step;
    }
    return strchr("\n\\", at[strspn(at, " \t")]) ? (size_t)(at - line) : 0;
}

static size_t scan_phrase(const char *line, LpPart *part) {
    for (int p = 0; p < COUNT_OF(PHRASES); p++) {
        size_t length = phrase_length(line, PHRASES[p].phrase);
        if (length) {
            *part = PHRASES[p].part;
            return length;
        }
    }
    return 0;
}

bool lp_is_reserved(const char *word) {
    static const char *const others[] = {"free", "nan", "lazy", "user", NULL};
    return heading_of(word) >= 0 || word_index(word, INFINITIES) >= 0 ||
           word_index(word, others) >= 0;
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

static void skip_comment(Text *text) {
    static const char constant[] = "\\* constant term =";
    if (strncmp(text->next, constant, strlen(constant)) == 0)
        text_warn(text, "GLPK has left the objective's constant in this comment, so it is not "
                        "counted; add it to the objective");
    text->next += strcspn(text->next, "\n");
}

static void skip_blanks(LpLexer *lexer) {
    Text *text = lexer->text;
    lexer->starts_line = !text->line;
    text->line += !text->line;
    for (;; text->next++) {
        text->next += strspn(text->next, " \t");
        if (*text->next == '\\')
            skip_comment(text);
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
    length = lexer->starts_line ? scan_phrase(at, &lexer->part) : 0;
    if (length)
        return take(lexer, LEX_HEADING, length);
    return is_digit(*at) || *at == '.' ? take_number(lexer) : take_word(lexer);
}

static bool is_heading_line(char *line) {
    LpPart unused;
    line += strspn(line, " \t");
    if (scan_phrase(line, &unused) || phrase_length(line, "subject to") ||
        phrase_length(line, "such that"))
        return true;
    line[strcspn(line, "\\")] = 0;
    const char *word = text_next_word(&line);
    return word && heading_of(word) >= 0 && !text_next_word(&line);
}

// A second End means that the first was a variable's name.
bool lp_lexer_skip_trailer(LpLexer *lexer) {
    Text *text = lexer->text;
    skip_blanks(lexer);
    if (!*text->next)
        return true;
    text_warn(text, "the text after 'End' is ignored");
    text->line--;
    for (char *line; (line = text_next_line(text));)
        if (is_heading_line(line))
            return TEXT_FAIL(text, "the model goes on after 'End'");
    return true;
}

bool lp_lexer_expected(const LpLexer *lexer, const char *what) {
    if (lexer->kind == LEX_END_OF_FILE)
        return TEXT_FAIL(lexer->text, "expected %s before the end of the file; is it cut off?",
                         what);
    return TEXT_FAIL(lexer->text, "expected %s, found '%.200s'", what, lexer->word);
}
