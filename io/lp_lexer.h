// The tokens of a CPLEX LP file.
#pragma once

#include "io/limits.h"
#include "io/text.h"

typedef enum {
    PART_MINIMIZE,
    PART_MAXIMIZE,
    PART_ROWS,
    PART_BOUNDS,
    PART_GENERAL,
    PART_BINARY,
    PART_UNSUPPORTED, // read only if empty
    PART_END,
} LpPart;

// Any other kind is the symbol itself: one of + - * ^ / [ ] < > =, where < and > include equality.
enum { LEX_END_OF_FILE = 0, LEX_NUMBER = 'n', LEX_NAME = 'a', LEX_LABEL = ':', LEX_HEADING = 'h' };

typedef struct {
    Text *text;
    char kind;
    bool starts_line;
    double number; // "inf" is a number
    LpPart part;   // of a heading
    char word[MAX_NAME_BYTES + 1];
} LpLexer;

bool lp_lexer_advance(LpLexer *lexer);
bool lp_lexer_expected(const LpLexer *lexer, const char *what);
// Reads past what follows End. Fails if that holds another section.
bool lp_lexer_skip_trailer(LpLexer *lexer);
bool lp_is_reserved(const char *word);
