#include "io/draft.h"

#include <math.h>

Draft draft_new(const char *path) {
    return (Draft){.problem = problem_new(path)};
}

Problem *draft_finish(Draft *draft, bool keep) {
    names_free(&draft->variables);
    names_free(&draft->rows);
    names_free(&draft->duals);
    for (int d = 0; d < draft->dual_names.count; d++)
        free(draft->dual_names.at[d]);
    free(draft->dual_names.at);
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

int draft_dual(Draft *draft, const Text *text, const char *row) {
    int known = names_find(&draft->duals, row), added = draft->problem->variables.count;
    if (known != NAME_UNKNOWN)
        return known;
    PUSH(draft->dual_names, mem_string(row));
    names_add(&draft->duals, draft->dual_names.at[draft->dual_names.count - 1], added);
    PUSH(draft->problem->variables,
         (Variable){.name = unused_name(&draft->variables, mem_format("dual(%s)", row)),
                    .lower = -INFINITY,
                    .upper = INFINITY,
                    .line = text->line,
                    .is_dual = true});
    return added;
}

bool draft_link_duals(Draft *draft, const Text *text) {
    for (int d = 0; d < draft->dual_names.count; d++) {
        const char *row = draft->dual_names.at[d];
        Variable *dual = &draft->problem->variables.at[names_find(&draft->duals, row)];
        Text at_use = *text;
        at_use.line = dual->line;
        if (!text_find(&at_use, &draft->rows, "row", row, &dual->dual_row))
            return false;
    }
    return true;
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
