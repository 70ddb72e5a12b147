// What the writers of each format share.
#pragma once

#include "io/text.h"
#include "model/problem.h"
#include "model/products.h"

#include <stdio.h>

// Two variables of which at most one may be nonzero.
typedef struct {
    int first, second;
} SosPair;

typedef LIST(SosPair) SosPairs;

typedef struct {
    const Problem *problem;
    FILE *out;
    // Names that the format can hold: the problem's own wherever possible.
    char **variable_names, **row_names;
    char *objective_name;
    int renamed;
    // By row: the name of a second row for its upper bound, in a format without ranges, or NULL.
    char **upper_names;
    int column; // for wrapping lines
} Writer;

typedef struct {
    bool (*is_legal)(const char *name);
    bool splits_ranges;
} NameRules;

void writer_init(Writer *writer, const Problem *problem, NameRules rules);
void writer_free(Writer *writer);

typedef struct {
    char text[32];
} Numeral;

// The shortest decimal that reads back as the same double.
Numeral numeral(double value);
// Prints, and keeps count of the column.
void writer_put(Writer *writer, const char *format, ...) PRINTF_LIKE(2, 3);
// Starts a new line if this one is long.
void writer_wrap(Writer *writer);

// For a quadratic row or objective: multiplied out, with the given linear terms merged in.
Polynomial writer_expand(const Expression *nonlinear, const TermList *linear);
// The caller frees the list.
TermList objective_terms(const Problem *problem, Level level);

extern const NameRules BLP_NAMES, MPS_NAMES, LP_NAMES;
void write_blp(Writer *writer);
void write_mps(Writer *writer);
void write_lp(Writer *writer, const SosPairs *sets);
void write_aux(Writer *writer, const char *model_tag, const char *model_file);

// The follower replaced by its optimality conditions, with the complementarity in `sets`.
Problem *single_level_problem(const Problem *stated, SosPairs *sets);
