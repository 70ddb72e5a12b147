// On the face that a solution and its multipliers lie on, the optimality conditions are linear
// rows. Any exact point of those rows is a response, since every follower is convex.
#include "model/gradient.h"
#include "verify/activity.h"
#include "verify/exact.h"

#include <assert.h>
#include <math.h>

typedef struct {
    const Problem *source;
    const Solution *solution;
    double tolerance;
    Problem *face;
    double *point;        // with room for a multiplier of each row
    Affine *stationarity; // by the source's variable: its slope, less what the multipliers take
    int *dual_of;         // by row: its dual() plus 1, or 0
} Face;

// In the follower's own sense. It may be nonzero only with a sign that makes the row an equation.
static int add_multiplier(Face *face, int i) {
    Row *row = &face->face->rows.at[i];
    const Row *stated = &face->source->rows.at[i];
    Sense sense = face->source->followers.at[stated->follower].objective.sense;
    double value = face->solution->duals[i], end = sense * value > 0 ? row->lower : row->upper;
    Activity sum = activity_of(face->source, &row->terms, face->solution->point);
    Variable multiplier = {.name = mem_format("dual(%s)", row->name)};
    bool felt = row_is_felt(face->source, stated), equation = felt && row->lower == row->upper;
    bool tight =
        felt && value != 0 && fabsl(sum.value - end) <= activity_allowance(&sum, face->tolerance);
    multiplier.lower = equation || (tight && value < 0) ? -INFINITY : 0;
    multiplier.upper = equation || (tight && value > 0) ? INFINITY : 0;
    if (tight)
        row->lower = row->upper = end;
    int column = face->dual_of[i] ? face->dual_of[i] - 1 : face->face->variables.count;
    if (face->dual_of[i]) {
        free(face->face->variables.at[column].name);
        multiplier.cost[LEADER] = face->face->variables.at[column].cost[LEADER];
        face->face->variables.at[column] = multiplier;
    } else {
        PUSH(face->face->variables, multiplier);
    }
    assert(column < face->source->variables.count + face->source->rows.count);
    face->point[column] = equation || tight ? value : 0;
    return column;
}

static void settle_row(Face *face, int i) {
    const Row *stated = &face->source->rows.at[i];
    Row *row = &face->face->rows.at[i];
    double constant;
    free(row->terms.at);
    row->terms = row_terms_at(face->source, stated, face->solution->point, &constant);
    row->nonlinear.count = 0;
    row->lower = decimal_sum(row->lower, -constant);
    row->upper = decimal_sum(row->upper, -constant);
    row->level = LEADER;
    if (stated->level == LEADER)
        return;
    Sense sense = face->source->followers.at[stated->follower].objective.sense;
    int multiplier = add_multiplier(face, i);
    for (int t = 0; t < row->terms.count; t++) {
        Term term = row->terms.at[t];
        if (row_restricts(stated, &face->source->variables.at[term.variable]))
            PUSH(face->stationarity[term.variable].terms,
                 (Term){multiplier, -sense * term.coefficient});
    }
}

static void add_stationarity(Face *face, int j) {
    Variable *y = &face->face->variables.at[j];
    double *value = &face->point[j], near = face->tolerance * (1 + fabs(*value));
    Affine *slope = &face->stationarity[j];
    double reduced = slope->constant + terms_value(&slope->terms, face->point);
    bool at_lower = (reduced >= 0 || y->lower == y->upper) && *value - y->lower <= near;
    bool at_upper = (reduced < 0 || y->lower == y->upper) && y->upper - *value <= near;
    if (at_lower || at_upper)
        *value = y->lower = y->upper = at_lower ? y->lower : y->upper;
    y->level = LEADER;
    Row row = {.name = mem_format("the optimality of %s", y->name),
               .lower = at_upper ? -INFINITY : -slope->constant,
               .upper = at_lower ? INFINITY : -slope->constant,
               .terms = slope->terms};
    slope->terms = (TermList){0};
    PUSH(face->face->rows, row);
}

ExactVerdict verify_conditions_exactly(const Problem *problem, const Solution *solution,
                                       double tolerance) {
    Face face = {problem,
                 solution,
                 tolerance,
                 problem_clone(problem),
                 .point = NEW(double, problem->variables.count + problem->rows.count),
                 .stationarity = follower_gradients(problem),
                 .dual_of = NEW(int, problem->rows.count)};
    for (int j = 0; j < problem->variables.count; j++) {
        face.point[j] = solution->point[j];
        if (problem->variables.at[j].is_dual)
            face.dual_of[problem->variables.at[j].dual_row] = j + 1;
    }
    for (int i = 0; i < problem->rows.count; i++)
        settle_row(&face, i);
    for (int j = 0; j < problem->variables.count; j++)
        if (problem->variables.at[j].level == FOLLOWER)
            add_stationarity(&face, j);
    ExactVerdict verdict = verify_exactly(face.face, face.point, tolerance);
    affines_free(face.stationarity, problem->variables.count);
    problem_free(face.face);
    free(face.point);
    free(face.dual_of);
    return verdict;
}
