// The follower's LP is posed in steps away from the point's y. Its optimum is then the regret
// itself, free of cancellation. Bounds that y breaks, which other checks measure, are widened to y.
#include "verify/follower.h"

#include "lp/reference.h"
#include "verify/activity.h"

#include <math.h>

typedef struct {
    LpData data;
    int *column_of; // by variable; -1 for the leader's
    int *row_of;    // by row; -1 for those that the follower does not feel
    double cost_unit;
    Activity objective;
} Steps;

static void add_columns(Steps *steps, const Problem *problem, const double *point) {
    double smallest_cost = INFINITY;
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        steps->column_of[j] = variable->level == FOLLOWER ? steps->data.columns.count : -1;
        if (variable->level != FOLLOWER)
            continue;
        double cost = follower_cost(problem, j);
        activity_add_variable(&steps->objective, variable, cost, point[j]);
        smallest_cost = cost != 0 ? fmin(smallest_cost, fabs(cost)) : smallest_cost;
        PUSH(steps->data.columns, (LpColumn){fmin(variable->lower - point[j], 0),
                                             fmax(variable->upper - point[j], 0), cost, false});
    }
    double largest_cost = steps->objective.largest_coefficient;
    steps->cost_unit = largest_cost > 0 ? sqrt(smallest_cost) * sqrt(largest_cost) : 1;
    for (int c = 0; c < steps->data.columns.count; c++)
        steps->data.columns.at[c].cost /= steps->cost_unit;
}

static void add_rows(Steps *steps, const Problem *problem, const double *point) {
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        TermList terms = {0};
        for (int t = 0; t < row->terms.count; t++)
            if (row_restricts(row, &problem->variables.at[row->terms.at[t].variable]))
                PUSH(terms, (Term){steps->column_of[row->terms.at[t].variable],
                                   row->terms.at[t].coefficient});
        steps->row_of[i] = terms.count ? steps->data.rows.count : -1;
        if (!terms.count)
            continue;
        Activity activity = activity_of(problem, &row->terms, point);
        PUSH(steps->data.rows, (LpRow){fmin(activity_distance(&activity, row->lower), 0),
                                       fmax(activity_distance(&activity, row->upper), 0), terms});
    }
}

// Writes the duals too, unless the solve fails. The regret is then infinite.
static ReferenceStatus find_regret(const Steps *steps, const Problem *problem, bool exactly,
                                   double *regret, double *duals) {
    double *step = NEW(double, steps->data.columns.count),
           *multipliers = NEW(double, steps->data.rows.count);
    ReferenceStatus status =
        (exactly ? reference_solve_exactly : reference_solve)(&steps->data, step, multipliers);
    *regret = status == REFERENCE_OPTIMAL ? 0 : INFINITY;
    for (int c = 0; c < steps->data.columns.count; c++)
        *regret -= steps->cost_unit * steps->data.columns.at[c].cost * step[c];
    for (int i = 0; i < problem->rows.count && status == REFERENCE_OPTIMAL; i++)
        duals[i] = steps->row_of[i] < 0
                       ? 0
                       : problem->followers.at[problem->rows.at[i].follower].objective.sense *
                             steps->cost_unit * multipliers[steps->row_of[i]];
    free(step);
    free(multipliers);
    return status;
}

// GLPK's own tolerances can invent a gain, so a point that fails gets a second opinion.
void check_follower(const Problem *problem, const double *point, double tolerance, Verdict *verdict,
                    double *duals) {
    Steps steps = {.column_of = NEW(int, problem->variables.count),
                   .row_of = NEW(int, problem->rows.count)};
    add_columns(&steps, problem, point);
    add_rows(&steps, problem, point);
    double allowed = activity_allowance(&steps.objective, tolerance), regret, exact_regret;
    ReferenceStatus status = find_regret(&steps, problem, false, &regret, duals);
    if (regret > allowed &&
        find_regret(&steps, problem, true, &exact_regret, duals) == REFERENCE_OPTIMAL) {
        status = REFERENCE_OPTIMAL;
        regret = exact_regret;
    }
    verdict->worst[CHECK_FOLLOWER] = (Violation){fmax(regret, 0), allowed, NULL};
    if (status != REFERENCE_OPTIMAL)
        verdict->fault = status == REFERENCE_UNBOUNDED ? "the follower's LP is unbounded"
                                                       : "the follower's LP could not be solved";
    free(steps.column_of);
    free(steps.row_of);
    lp_data_free(&steps.data);
}
