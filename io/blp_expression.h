// The expression grammar of .blp files.
#pragma once

#include "io/blp_lexer.h"
#include "io/draft.h"

// In the order of their operations, from OP_EXP; NULL-terminated.
extern const char *const BLP_FUNCTIONS[];
extern const char *const BLP_KINDS[];
extern const char *const BLP_INFINITY[];

// Appends one expression to the tape, so that its root is the last node. The draft gains a
// variable for each new dual(row).
bool blp_parse_expression(Lexer *lexer, Draft *draft, Expression *expression);
