// What people bring to .blp from AMPL, LP files and JuMP, and their slips of the pen. Each check
// passes everything that is valid .blp, and fails with the way forward.
#pragma once

#include "io/blp_lexer.h"
#include "model/problem.h"

// The number of words in a "subject to" or "s.t." that starts at the token, or 0.
int habit_subject_to(const Lexer *lexer);

// At a statement's first word, which is no keyword. Needs no declarations, since a misspelt `var`
// or `follower` would otherwise show as an unknown variable further up.
bool habit_check_statement(const Lexer *lexer);
// At the end of a row that has no relation. Its name may be NULL.
bool habit_check_label(const Lexer *lexer, const char *name);
// At a declared name.
bool habit_check_declared(const Lexer *lexer);
// At a name that is no variable's. Passes if it has nothing to say.
bool habit_check_unknown(const Lexer *lexer, const Problem *problem);

// Fails with "expected `what`", and suggests the nearest of the NULL-terminated words.
bool habit_expected(const Lexer *lexer, const char *what, const char *const *words);
