// Some of a problem's variables and rows as a problem of their own.
#include "model/origin.h"
#include "presolve/reduction.h"

#include <assert.h>

static Row part_of_row(const Problem *problem, int i, const int *place) {
    const Row *row = &problem->rows.at[i];
    Row part = {.name = mem_string(row->name),
                .level = row->level,
                .lower = row->lower,
                .upper = row->upper,
                .line = row->line};
    for (int side = 0; side < 2; side++)
        part.side_origin[side] = origin_stored(inequality_origin(problem, i, true, side));
    for (int t = 0; t < row->terms.count; t++)
        if (place[row->terms.at[t].variable] >= 0)
            PUSH(part.terms,
                 (Term){place[row->terms.at[t].variable], row->terms.at[t].coefficient});
    return part;
}

Problem *problem_part(const Problem *problem, const int *variables, int variable_count,
                      const int *rows, int row_count, int *place) {
    Problem *part = problem_new(problem->path);
    part->name = mem_string(problem->name);
    assert(problem->followers.count == 1);
    for (Level level = LEADER; level < LEVEL_COUNT; level++)
        level_objective(part, level)->sense = level_objective(problem, level)->sense;
    for (int v = 0; v < variable_count; v++) {
        Variable variable = problem->variables.at[variables[v]];
        variable.name = mem_string(variable.name);
        variable.origin = origin_stored(variable_origin(problem, variables[v]));
        for (int side = 0; side < 2; side++)
            variable.side_origin[side] =
                origin_stored(inequality_origin(problem, variables[v], false, side));
        PUSH(part->variables, variable);
        place[variables[v]] = v;
    }
    for (int r = 0; r < row_count; r++)
        PUSH(part->rows, part_of_row(problem, rows[r], place));
    for (int v = 0; v < variable_count; v++)
        place[variables[v]] = -1;
    return part;
}
