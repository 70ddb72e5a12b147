#include "io/aux.h"

#include <string.h>

static bool is_integer(const char *word) {
    word += *word == '-';
    return *word && !word[strspn(word, "0123456789")];
}

static bool check_count(Text *text, AuxWord declared, const char *key, int listed,
                        const char *what) {
    if (!declared.word)
        return TEXT_FAIL(text, "the file ends without %s, the number of %s", key, what);
    text->line = declared.line;
    if (!is_integer(declared.word))
        return TEXT_FAIL(text, "the count '%.60s' is not a whole number", declared.word);
    return strtol(declared.word, NULL, 10) == listed ||
           TEXT_FAIL(text, "the count of %s is %.60s, but %d %s listed", what, declared.word,
                     listed, listed == 1 ? "is" : "are");
}

static bool check_counts(Text *text, const Aux *aux) {
    const char *variables = "@NUMVARS or N", *rows = "@NUMCONSTRS or M";
    return check_count(text, aux->variable_count, variables, aux->variables.count,
                       "follower variables") &&
           check_count(text, aux->variable_count, variables, aux->costs.count, "follower costs") &&
           check_count(text, aux->row_count, rows, aux->rows.count, "follower rows");
}

// A list of whole numbers holds indices, even where the model's names are numbers too.
static bool holds_indices(Text *text, const AuxWords *list, const NameTable *table) {
    bool all_names = true, differs = false;
    for (int w = 0; w < list->count; w++) {
        if (list->at[w].tagged || !is_integer(list->at[w].word))
            return false;
        int named = names_find(table, list->at[w].word);
        all_names = all_names && named != NAME_UNKNOWN;
        differs = differs || named != strtol(list->at[w].word, NULL, 10);
    }
    if (all_names && differs) {
        text->line = list->at[0].line;
        text_warn(text, "these numbers are read as indices from 0, though they are also names in "
                        "the model; the tagged form takes names");
    }
    return true;
}

static bool resolve(Text *text, AuxWord entry, bool by_index, const NameTable *table,
                    const char *kind, int *index) {
    text->line = entry.line;
    if (!by_index)
        return text_find(text, table, kind, entry.word, index);
    long number = strtol(entry.word, NULL, 10);
    *index = (int)number;
    return (number >= 0 && number < (long)table->count) ||
           TEXT_FAIL(text, "the %s index %.60s is out of range: the model has %zu, counted from 0",
                     kind, entry.word, table->count);
}

static bool hand_over(const Text *text, Level *level, const char *kind, const char *name) {
    if (*level == FOLLOWER)
        return TEXT_FAIL(text, "the %s '%s' is listed twice", kind, name);
    *level = FOLLOWER;
    return true;
}

static bool apply_variables(Text *text, const Aux *aux, Draft *draft) {
    bool by_index = holds_indices(text, &aux->variables, &draft->variables);
    for (int w = 0, index; w < aux->variables.count; w++) {
        if (!resolve(text, aux->variables.at[w], by_index, &draft->variables, "column", &index))
            return false;
        Variable *variable = &draft->problem->variables.at[index];
        if (!hand_over(text, &variable->level, "column", variable->name))
            return false;
        text->line = aux->costs.at[w].line;
        if (!text_coefficient(text, aux->costs.at[w].word, &variable->cost[FOLLOWER]))
            return false;
    }
    return true;
}

static bool apply_rows(Text *text, const Aux *aux, Draft *draft) {
    bool by_index = holds_indices(text, &aux->rows, &draft->rows);
    for (int w = 0, index; w < aux->rows.count; w++) {
        if (!resolve(text, aux->rows.at[w], by_index, &draft->rows, "row", &index))
            return false;
        Row *row = &draft->problem->rows.at[index];
        if (!hand_over(text, &row->level, "row", row->name))
            return false;
        if (row->nonlinear.count)
            return TEXT_FAIL(
                text,
                "the follower's row '%s' is not linear; only the leader's rows may be quadratic",
                row->name);
    }
    return true;
}

static bool apply_sense(Text *text, AuxWord given, Objective *objective) {
    static const char *const senses[] = {"1",        "-1",       "MIN",      "MAX",
                                         "MINIMIZE", "MAXIMIZE", "MINIMISE", "MAXIMISE",
                                         "1.0",      "-1.0",     "+1",       NULL};
    if (!given.word)
        return true;
    int sense = word_index(given.word, senses);
    objective->sense = sense % 2 ? MAXIMIZE : MINIMIZE;
    text->line = given.line;
    return sense >= 0 ||
           TEXT_FAIL(text, "the follower's sense '%.60s' is not 1, -1, MIN or MAX", given.word);
}

bool aux_apply(Text *text, const Aux *aux, Draft *draft) {
    bool interdiction = aux->budget.word || aux->interdiction_costs.count;
    return check_counts(text, aux) &&
           (!interdiction || aux_expand_interdiction(text, aux, draft)) &&
           apply_variables(text, aux, draft) && apply_rows(text, aux, draft) &&
           apply_sense(text, aux->sense, level_objective(draft->problem, FOLLOWER));
}
