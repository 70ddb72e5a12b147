// A problem while it is being read: names can be looked up, and duplicates are refused.
#pragma once

#include "io/text.h"
#include "model/problem.h"

typedef struct {
    Problem *problem;
    NameTable variables, rows;
    NameTable duals;         // the variable, by the name of a row that may be still to come
    LIST(char *) dual_names; // those names, in the order of their variables
} Draft;

Draft draft_new(const char *path);
// Frees the draft; returns its problem if `keep`, and otherwise NULL.
Problem *draft_finish(Draft *draft, bool keep);

// Both copy the name, note the text's line, and fail on a name that is taken.
bool draft_add_variable(Draft *draft, const Text *text, const char *name, Variable variable);
// A NULL name is filled in by draft_name_rows. The row's lists are taken over either way.
bool draft_add_row(Draft *draft, const Text *text, const char *name, Row row);
// Calls each unnamed row after its place, as "row3".
void draft_name_rows(Draft *draft, const char *prefix);

// The variable that stands for dual(row), added at its first use.
int draft_dual(Draft *draft, const Text *text, const char *row);
// Once all rows have their names: gives each dual its row, or fails.
bool draft_link_duals(Draft *draft, const Text *text);

// `wish`, with underscores appended until it is not in the table. Takes over `wish`.
char *unused_name(const NameTable *table, char *wish);

// Fails on bounds that leave no finite value for a reason other than crossing.
bool draft_check_bounds(const Text *text, double lower, double upper);
