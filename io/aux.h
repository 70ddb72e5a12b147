// AUX files, which say what in a single-level model belongs to the follower.
#pragma once

#include "io/draft.h"

// Points into the text. A NULL word was not given.
typedef struct {
    const char *word;
    int line;
    bool tagged; // from a list of the tagged form, so never an index
} AuxWord;

typedef LIST(AuxWord) AuxWords;

typedef struct {
    AuxWord variable_count, row_count, sense, budget, name, model_file;
    AuxWords variables, costs, rows, interdiction_costs;
} Aux;

// Takes the tagged form, the index form, or a mix. Release with aux_free either way.
bool aux_parse(Text *text, Aux *aux);
void aux_free(Aux *aux);

// Hands the listed variables and rows of the draft to the follower.
bool aux_apply(Text *text, const Aux *aux, Draft *draft);

// Warns where the leader is left with a part of a ranged row of the follower.
void aux_check_ranges(const Problem *problem, Warnings *warnings);

// Turns a model of the follower alone into the one that the AUX file's indices describe: a binary
// x_j for each y_j, placed first; the budget as row 0; the rows y_j + u_j x_j <= u_j last; and the
// opposite of the model's objective for the leader.
bool aux_expand_interdiction(Text *text, const Aux *aux, Draft *draft);
