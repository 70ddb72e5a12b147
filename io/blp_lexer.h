// The tokens of a .blp file. A statement's end is a token; a continued line's is not.
#pragma once

#include "io/limits.h"
#include "io/text.h"

#define NO_SETS                                                                                    \
    ".blp has no sums, sets or loops; write out each variable and term, as x[1] + x[2], or build " \
    "the model with the Python package stackel"

typedef enum {
    TOKEN_END_OF_FILE,
    TOKEN_END,
    TOKEN_NUMBER,
    TOKEN_NAME,
    TOKEN_OPEN,
    TOKEN_CLOSE,
    // A line that ends in one of the following goes on.
    TOKEN_PLUS,
    TOKEN_MINUS,
    TOKEN_TIMES,
    TOKEN_OVER,
    TOKEN_POWER,
    TOKEN_COMMA,
    TOKEN_COLON,
    TOKEN_AT_MOST,
    TOKEN_AT_LEAST,
    TOKEN_EQUAL,
} TokenKind;

typedef struct {
    Text *text; // its line is the token's
    const NameTable *variables;
    TokenKind kind, previous;
    double number;
    char word[MAX_NAME_BYTES + 1]; // the token as written, less any quotes
    bool quoted;
    int open_parentheses, first_open_line;
} Lexer;

// Goes to the start of the text and reads the first token.
bool lexer_start(Lexer *lexer, Text *text, const NameTable *variables);
bool lexer_advance(Lexer *lexer);
// The token's place in a NULL-terminated list of keywords, or -1.
int lexer_keyword(const Lexer *lexer, const char *const *keywords);
// The first character of the next token on this line.
char lexer_peek(const Lexer *lexer);
// Whether that token is this word; NULL stands for any name.
bool lexer_word_follows(const Lexer *lexer, const char *word);
// "dual" is a keyword only before a parenthesis, so it can still name a variable.
bool lexer_at_dual(const Lexer *lexer);
bool lexer_at_statement_end(const Lexer *lexer);
// Fails with "expected ..., found ...".
bool lexer_expected(const Lexer *lexer, const char *what);

// As x[1..3] has, which is one name but was hardly meant as one.
bool name_has_range(const char *name);
// True if the text needs no quotes to be a name.
bool lexer_is_plain_name(const char *text);
