#include "io/draft.h"

#include <math.h>

Draft draft_new(const char *path) {
    return (Draft){.problem = problem_new(path)};
}

Problem *draft_finish(Draft *draft, bool keep) {
    names_free(&draft->variables);
    names_free(&draft->rows);
    if (keep)
        return draft->problem;
    problem_free(draft->problem);
    return NULL;
}

bool draft_add_variable(Draft *draft, const Text *text, const char *name, Variable variable) {
    Problem *problem = draft->problem;
    variable.name = mem_string(name);
    variable.line = text->line;
    PUSH(problem->variables, variable);
    if (names_add(&draft->variables, variable.name, problem->variables.count - 1))
        return text_check_name(text, name);
    return TEXT_FAIL(text, "the variable '%s' is already declared on line %d", name,
                     problem->variables.at[names_find(&draft->variables, name)].line);
}

bool draft_add_row(Draft *draft, const Text *text, const char *name, Row row) {
    Problem *problem = draft->problem;
    row.name = name ? mem_string(name) : NULL;
    row.line = text->line;
    PUSH(problem->rows, row);
    if (!name)
        return true;
    if (names_add(&draft->rows, row.name, problem->rows.count - 1))
        return text_check_name(text, name);
    return TEXT_FAIL(text, "the row name '%s' is already used on line %d", name,
                     problem->rows.at[names_find(&draft->rows, name)].line);
}

char *unused_name(const NameTable *table, char *wish) {
    while (names_find(table, wish) != NAME_UNKNOWN) {
        char *longer = mem_format("%s_", wish);
        free(wish);
        wish = longer;
    }
    return wish;
}

void draft_name_rows(Draft *draft, const char *prefix) {
    for (int i = 0; i < draft->problem->rows.count; i++) {
        Row *row = &draft->problem->rows.at[i];
        if (row->name)
            continue;
        row->name = unused_name(&draft->rows, mem_format("%s%d", prefix, i + 1));
        names_add(&draft->rows, row->name, i);
    }
}

bool draft_check_bounds(const Text *text, double lower, double upper) {
    if (lower == INFINITY || upper == -INFINITY || isnan(lower) || isnan(upper))
        return TEXT_FAIL(text, "no finite value can meet this bound (1e20 and beyond is infinite)");
    return true;
}
