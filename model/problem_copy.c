// A problem to derive another from, whose parts remember their origins.
#include "model/origin.h"

static Expression copy_expression(const Expression *source) {
    return (Expression){COPY(ExpressionNode, source->at, source->count), source->count,
                        source->count};
}

static Objective copy_objective(const Objective *source) {
    Objective objective = *source;
    objective.nonlinear = copy_expression(&source->nonlinear);
    return objective;
}

static Row copy_row(const Problem *problem, int i) {
    Row row = problem->rows.at[i];
    row.name = mem_string(row.name);
    row.terms =
        (TermList){COPY(Term, row.terms.at, row.terms.count), row.terms.count, row.terms.count};
    row.nonlinear = copy_expression(&row.nonlinear);
    for (int side = 0; side < 2; side++)
        row.side_origin[side] = origin_stored(inequality_origin(problem, i, true, side));
    return row;
}

Problem *problem_copy(const Problem *problem, const Indices *rows) {
    Problem *copy = problem_new(problem->path);
    copy->name = mem_string(problem->name);
    copy->objective = copy_objective(&problem->objective);
    copy->followers.count = 0;
    for (int f = 0; f < problem->followers.count; f++)
        PUSH(copy->followers,
             (Follower){.objective = copy_objective(&problem->followers.at[f].objective)});
    for (int j = 0; j < problem->variables.count; j++) {
        Variable variable = problem->variables.at[j];
        variable.name = mem_string(variable.name);
        PUSH(copy->variables, variable);
    }
    for (int r = 0; r < (rows ? rows->count : problem->rows.count); r++)
        PUSH(copy->rows, copy_row(problem, rows ? rows->at[r] : r));
    return copy;
}
