// A follower's LP is posed in steps away from the point's y. Its optimum is then the regret
// itself, free of cancellation. Bounds that y breaks, which other checks measure, are widened to y.
//
// A convex quadratic follower is optimal at y exactly if it is for its tangent there, and the
// tangent's regret is at least its own. So that is the LP that it gets.
#include "verify/follower.h"

#include "base/numeric.h"
#include "lp/reference.h"
#include "model/gradient.h"
#include "verify/activity.h"

#include <math.h>

// Of the largest cost: a smaller one that was computed does not set the LP's unit.
static const double LEAST_COMPUTED_COST = 1e-8;

typedef struct {
    LIST(int) variables, rows;
    bool has_duals;
} Player;

typedef struct {
    const Problem *problem;
    const double *point;  // says which rows are tight
    const double *prices; // sets the costs and dual(): the point, or a direction
    bool homogeneous;     // it is a direction, so constant costs are left out
    double tolerance;
    Affine *slopes;
    int *column_of; // by variable, in its follower's LP
    int *dual_of;   // by row: its dual() plus 1, or 0
    double *duals;
    Verdict *verdict;
} Inquiry;

typedef struct {
    const Player *player;
    Sense sense;
    bool paid; // the rows that have a dual() are in the costs, at those prices
    LpData data;
    LIST(double) sizes; // by column: of the terms in a computed cost, or 0
    LIST(int) rows;
    double cost_unit, slack_paid; // the latter is what those prices pay for slack
    Activity objective;
} Steps;

// Rounding tilts a tangent, so along a curved variable it is followed only until the curvature
// alone has cost more than 1.
static LpColumn column_of(const Inquiry *inquiry, Steps *steps, int j) {
    const Variable *variable = &inquiry->problem->variables.at[j];
    const Affine *slope = &inquiry->slopes[j];
    double value = inquiry->point[j], reach = steps->paid ? 1 + fabs(value) : INFINITY;
    Activity cost = activity_along(&slope->terms, inquiry->prices);
    double least_size = VERIFY_SHARE_OF_TERMS * cost.largest_coefficient;
    activity_add(&cost, slope->constant, !inquiry->homogeneous);
    PUSH(steps->sizes, slope->terms.count ? greater(cost.magnitude, least_size) : 0);
    for (int t = 0; t < slope->terms.count; t++)
        if (slope->terms.at[t].variable == j)
            reach = 1 + fabs(value) + sqrt(2 / fabs(slope->terms.at[t].coefficient));
    steps->objective.largest_coefficient =
        greater(steps->objective.largest_coefficient, cost.largest_coefficient);
    return (LpColumn){clamp(variable->lower - value, -reach, 0),
                      clamp(variable->upper - value, 0, reach), (double)cost.value, false};
}

static void pay_row(const Inquiry *inquiry, Steps *steps, int i, const LpRow *row) {
    double price = steps->sense * inquiry->prices[inquiry->dual_of[i] - 1];
    double slack = price > 0 ? -row->lower : row->upper;
    if (isinf(slack) || !row_is_felt(inquiry->problem, &inquiry->problem->rows.at[i]))
        slack = 1; // the price must be 0, within the tolerance
    steps->slack_paid += fabs(price) * slack;
    for (int t = 0; t < row->terms.count; t++) {
        Term term = row->terms.at[t];
        steps->data.columns.at[term.variable].cost -= price * term.coefficient;
        steps->sizes.at[term.variable] += fabs(price * term.coefficient);
    }
    inquiry->duals[i] = steps->sense * price;
}

static void add_row(const Inquiry *inquiry, Steps *steps, int i) {
    const Problem *problem = inquiry->problem;
    const Row *row = &problem->rows.at[i];
    double constant;
    TermList terms = row_terms_at(problem, row, inquiry->point, &constant);
    Activity activity = activity_of(problem, &terms, inquiry->point);
    int kept = 0;
    for (int t = 0; t < terms.count; t++)
        if (row_restricts(row, &problem->variables.at[terms.at[t].variable]))
            terms.at[kept++] =
                (Term){inquiry->column_of[terms.at[t].variable], terms.at[t].coefficient};
    terms.count = kept;
    LpRow own = {fmin(activity_distance(&activity, row->lower - constant), 0),
                 fmax(activity_distance(&activity, row->upper - constant), 0), terms};
    bool paid = steps->paid && inquiry->dual_of[i];
    inquiry->duals[i] = 0;
    if (paid)
        pay_row(inquiry, steps, i, &own);
    if (paid || !kept) {
        free(terms.at);
        return;
    }
    PUSH(steps->data.rows, own);
    PUSH(steps->rows, i);
}

// A computed cost that is only the rounding of its terms is 0.
static void settle_costs(const Inquiry *inquiry, Steps *steps) {
    double smallest = INFINITY, largest = 0, largest_size = 0;
    for (int c = 0; c < steps->data.columns.count; c++) {
        int j = steps->player->variables.at[c];
        double *cost = &steps->data.columns.at[c].cost, size = steps->sizes.at[c];
        if (fabs(*cost) <= VERIFY_SHARE_OF_TERMS * inquiry->tolerance * size)
            *cost = 0;
        activity_add_variable(&steps->objective, &inquiry->problem->variables.at[j], *cost,
                              inquiry->point[j]);
        steps->objective.magnitude += size * fabs(inquiry->point[j]);
        smallest = *cost != 0 ? lesser(smallest, fabs(*cost)) : smallest;
        largest = greater(largest, fabs(*cost));
        largest_size = greater(largest_size, size);
    }
    smallest = greater(smallest, LEAST_COMPUTED_COST * largest_size);
    steps->cost_unit = largest > 0 ? sqrt(smallest) * sqrt(greater(largest, largest_size)) : 1;
    for (int c = 0; c < steps->data.columns.count; c++)
        steps->data.columns.at[c].cost /= steps->cost_unit;
}

// Writes the duals too, unless the solve fails. The regret is then infinite.
static ReferenceStatus find_regret(const Steps *steps, bool exactly, double *regret,
                                   double *duals) {
    double *step = NEW(double, steps->data.columns.count),
           *multipliers = NEW(double, steps->data.rows.count);
    ReferenceStatus status =
        (exactly ? reference_solve_exactly : reference_solve)(&steps->data, step, multipliers);
    *regret = status == REFERENCE_OPTIMAL ? steps->slack_paid : INFINITY;
    for (int c = 0; c < steps->data.columns.count; c++)
        *regret -= steps->cost_unit * steps->data.columns.at[c].cost * step[c];
    for (int r = 0; r < steps->rows.count && status == REFERENCE_OPTIMAL; r++)
        duals[steps->rows.at[r]] = steps->sense * steps->cost_unit * multipliers[r];
    free(step);
    free(multipliers);
    return status;
}

// GLPK's own tolerances can invent a gain, so a point that fails gets a second opinion.
static void judge(const Inquiry *inquiry, const Steps *steps, const char *name) {
    Verdict *verdict = inquiry->verdict;
    Violation *worst = &verdict->worst[CHECK_FOLLOWER];
    double allowed = activity_allowance(&steps->objective, inquiry->tolerance), regret, exact;
    ReferenceStatus status = find_regret(steps, false, &regret, inquiry->duals);
    if (regret > allowed && find_regret(steps, true, &exact, inquiry->duals) == REFERENCE_OPTIMAL) {
        status = REFERENCE_OPTIMAL;
        regret = exact;
    }
    if (worst->amount == 0 || !(regret * worst->allowed <= worst->amount * allowed) ||
        (regret > allowed && worst->amount <= worst->allowed))
        *worst = (Violation){fmax(regret, 0), allowed, regret > allowed ? name : NULL};
    if (status != REFERENCE_OPTIMAL)
        verdict->fault = status == REFERENCE_UNBOUNDED ? "the follower's LP is unbounded"
                                                       : "the follower's LP could not be solved";
    else if (steps->paid && regret > allowed)
        verdict->fault = "the values of dual() are not optimal multipliers";
}

// Prices are optimal multipliers exactly if they pay for no slack, and y stays optimal when their
// rows are moved into the costs.
static void check_player(const Inquiry *inquiry, const Player *player, int follower, bool paid) {
    const Problem *problem = inquiry->problem;
    Steps steps = {player, problem->followers.at[follower].objective.sense, .paid = paid};
    for (int c = 0; c < player->variables.count; c++) {
        LpColumn column = column_of(inquiry, &steps, player->variables.at[c]);
        PUSH(steps.data.columns, column);
    }
    for (int r = 0; r < player->rows.count; r++)
        add_row(inquiry, &steps, player->rows.at[r]);
    settle_costs(inquiry, &steps);
    judge(inquiry, &steps, problem->followers.count > 1 ? follower_name(problem, follower) : NULL);
    lp_data_free(&steps.data);
    free(steps.sizes.at);
    free(steps.rows.at);
}

static Player *list_players(Inquiry *inquiry) {
    const Problem *problem = inquiry->problem;
    Player *players = NEW(Player, problem->followers.count);
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        inquiry->column_of[j] = players[variable->follower].variables.count;
        if (variable->level == FOLLOWER)
            PUSH(players[variable->follower].variables, j);
        if (variable->is_dual) {
            inquiry->dual_of[variable->dual_row] = j + 1;
            players[problem->rows.at[variable->dual_row].follower].has_duals = true;
        }
    }
    for (int i = 0; i < problem->rows.count; i++) {
        inquiry->duals[i] = 0;
        if (problem->rows.at[i].level == FOLLOWER)
            PUSH(players[problem->rows.at[i].follower].rows, i);
    }
    return players;
}

static void check_players(Inquiry inquiry) {
    const Problem *problem = inquiry.problem;
    inquiry.slopes = follower_gradients(problem);
    inquiry.column_of = NEW(int, problem->variables.count);
    inquiry.dual_of = NEW(int, problem->rows.count);
    Player *players = list_players(&inquiry);
    for (int f = 0; f < problem->followers.count; f++) {
        check_player(&inquiry, &players[f], f, false);
        if (players[f].has_duals && verdict_passes(inquiry.verdict))
            check_player(&inquiry, &players[f], f, true);
        free(players[f].variables.at);
        free(players[f].rows.at);
    }
    free(players);
    free(inquiry.column_of);
    free(inquiry.dual_of);
    affines_free(inquiry.slopes, problem->variables.count);
}

void check_follower(const Problem *problem, const double *point, double tolerance, Verdict *verdict,
                    double *duals) {
    Inquiry inquiry = {problem, point, point, false, tolerance, .verdict = verdict};
    inquiry.duals = duals;
    check_players(inquiry);
}

// The slopes are affine in t, and the same rows are tight for all t > 0. So the slopes stay in the
// cone of those rows if they start there and their change lies in it too.
void check_followers_along(const Problem *problem, const double *point, const double *ray,
                           const double *inner, double tolerance, Verdict *verdict) {
    double *duals = NEW(double, problem->rows.count);
    double *change = NEW(double, problem->variables.count);
    for (int j = 0; j < problem->variables.count; j++)
        change[j] = ray[j] == 0 ? 0 : inner[j] - point[j];
    Inquiry inquiry = {problem, inner, point, false, tolerance, .duals = duals, .verdict = verdict};
    check_players(inquiry);
    inquiry.prices = change;
    inquiry.homogeneous = true;
    check_players(inquiry);
    free(change);
    free(duals);
}
