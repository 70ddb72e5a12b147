// Each MILP is posed in steps away from the point's y, as a follower's LP is. Its optimum is then
// the regret itself, and 0 is a feasible point to start from.
#include "verify/integer_followers.h"

#include "lp/reference_milp.h"
#include "verify/activity.h"

#include <math.h>

// Steps of integer variables are exact, so only the rounding of a decimal bound needs room.
static const double WHOLE_WITHIN = 1e-9;

typedef struct {
    LpData data;
    int *column_of; // by variable; -1 for the other players'
    double cost_unit;
    Activity objective;
} Steps;

static LpColumn column_of(const Variable *variable, double value, double cost) {
    double down = fmin(variable->lower - value, 0), up = fmax(variable->upper - value, 0);
    if (!variable->integer)
        return (LpColumn){down, up, cost, false};
    return (LpColumn){ceil(down - WHOLE_WITHIN), floor(up + WHOLE_WITHIN), cost, true};
}

// Whole costs stay whole, so that GLPK can round its bounds. Small ones are raised above its
// tolerances.
static void add_columns(Steps *steps, const Problem *problem, int follower, const double *point) {
    steps->cost_unit = 1;
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        bool own = follower_owns(variable, follower);
        steps->column_of[j] = own ? steps->data.columns.count : -1;
        if (!own)
            continue;
        double cost = follower_cost(problem, j);
        activity_add_variable(&steps->objective, variable, cost, point[j]);
        steps->cost_unit = cost != 0 ? fmin(steps->cost_unit, fabs(cost)) : steps->cost_unit;
        PUSH(steps->data.columns, column_of(variable, point[j], cost));
    }
    for (int c = 0; c < steps->data.columns.count; c++)
        steps->data.columns.at[c].cost /= steps->cost_unit;
}

static void add_rows(Steps *steps, const Problem *problem, int follower, const double *point) {
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        if (row->level != FOLLOWER || row->follower != follower)
            continue;
        TermList terms = {0};
        for (int t = 0; t < row->terms.count; t++)
            if (steps->column_of[row->terms.at[t].variable] >= 0)
                PUSH(terms, (Term){steps->column_of[row->terms.at[t].variable],
                                   row->terms.at[t].coefficient});
        if (!terms.count)
            continue;
        Activity activity = activity_of(problem, &row->terms, point);
        PUSH(steps->data.rows, (LpRow){fmin(activity_distance(&activity, row->lower), 0),
                                       fmax(activity_distance(&activity, row->upper), 0), terms});
    }
}

static ReferenceStatus find_regret(const Steps *steps, double *regret) {
    double *step = NEW(double, steps->data.columns.count);
    ReferenceStatus status =
        steps->data.columns.count ? reference_solve_milp(&steps->data, step) : REFERENCE_OPTIMAL;
    *regret = status == REFERENCE_UNBOUNDED ? INFINITY : 0;
    for (int c = 0; c < steps->data.columns.count; c++)
        *regret -= steps->cost_unit * steps->data.columns.at[c].cost * step[c];
    free(step);
    return status;
}

// A solve that was cut short proves nothing, but a better response that it found still refutes.
static void check_one(const Problem *problem, int follower, const double *point, double tolerance,
                      Verdict *verdict) {
    Steps steps = {.column_of = NEW(int, problem->variables.count)};
    add_columns(&steps, problem, follower, point);
    add_rows(&steps, problem, follower, point);
    double allowed = activity_allowance(&steps.objective, tolerance), regret;
    ReferenceStatus status = find_regret(&steps, &regret);
    Violation *worst = &verdict->worst[CHECK_FOLLOWER];
    if (worst->amount == 0 || regret * worst->allowed > worst->amount * allowed)
        *worst = (Violation){fmax(regret, 0), allowed,
                             regret > 0 ? problem->followers.at[follower].name : NULL};
    if (status == REFERENCE_UNBOUNDED)
        verdict->fault = "the follower's MILP is unbounded";
    else if (status != REFERENCE_OPTIMAL && regret <= allowed)
        verdict->fault = "the follower's MILP could not be solved to optimality";
    free(steps.column_of);
    lp_data_free(&steps.data);
}

void check_integer_followers(const Problem *problem, const double *point, double tolerance,
                             Verdict *verdict, double *duals) {
    for (int i = 0; i < problem->rows.count; i++)
        duals[i] = 0;
    for (int f = 0; f < problem->followers.count && !verdict->fault; f++)
        check_one(problem, f, point, tolerance, verdict);
}
