// Feasible points near the relaxation's solution: the followers respond to its x, and then the
// leader does its best on the face where those responses stay optimal.
#include "base/numeric.h"
#include "formulation/prices/formulation.h"
#include "relaxation/points.h"

enum { MOST_CLOSING_ROUNDS = 4, MOST_FACES = 6 };

typedef struct {
    bool *tight; // by pair; otherwise its multiplier is 0
    double *point;
} Face;

static void close_pair(const Prices *prices, int p, bool tight) {
    const Slack *slack = tight ? &prices->relaxation.inequalities.at[p] : &prices->multipliers[p];
    lp_tighten(prices->relaxation.lp, slack->variable, slack->bound, slack->bound);
}

// Where both sides of a pair are 0, `flip` leaves by the one that was held before.
static void read_face(Prices *prices, bool flip, Face *face) {
    Relaxation *relaxation = &prices->relaxation;
    const double *values = lp_values(relaxation->lp);
    for (int p = 0; p < relaxation->inequalities.count; p++) {
        double slack = slack_at(&relaxation->inequalities.at[p], values);
        double multiplier = slack_at(&prices->multipliers[p], values);
        face->tight[p] = greater(slack, multiplier) > LP_FEASIBILITY ? slack < multiplier
                                                                     : face->tight[p] != flip;
    }
    relaxation_read_point(relaxation);
    relaxation_round_integers(relaxation);
    for (int j = 0; j < relaxation->problem->variables.count; j++)
        face->point[j] = relaxation->point[j];
}

void enter_own_face(void *self) {
    Prices *prices = self;
    const Relaxation *relaxation = &prices->relaxation;
    double *values = COPY(double, lp_values(relaxation->lp), lp_variables(relaxation->lp));
    for (int p = 0; p < relaxation->inequalities.count; p++)
        close_pair(prices, p,
                   slack_at(&relaxation->inequalities.at[p], values) <
                       slack_at(&prices->multipliers[p], values));
    free(values);
}

// The tangent of the duality gap, as costs. With x fixed a linear follower's gap is that tangent
// plus a constant, so one solve closes it. False if there is no gap.
static bool price_gap(Prices *prices) {
    Relaxation *relaxation = &prices->relaxation;
    const double *values = lp_values(relaxation->lp);
    double *costs = relaxation_costs(relaxation), largest = 0;
    bool open = false;
    for (int p = 0; p < relaxation->inequalities.count; p++)
        open |= lesser(slack_at(&relaxation->inequalities.at[p], values),
                       slack_at(&prices->multipliers[p], values)) > LP_FEASIBILITY;
    for (int p = 0; open && p < relaxation->inequalities.count; p++) {
        const Slack *pair[2] = {&relaxation->inequalities.at[p], &prices->multipliers[p]};
        double unit = relaxation->unit[pair[0]->variable] * relaxation->unit[pair[1]->variable];
        for (int own = 0; own < 2; own++) {
            double other = slack_at(pair[1 - own], values);
            costs[pair[own]->variable] +=
                other > LP_FEASIBILITY ? unit * pair[own]->side * other : 0;
            largest = greater(largest, fabs(costs[pair[own]->variable]));
        }
    }
    for (int k = 0; largest > 0 && k < lp_variables(relaxation->lp); k++)
        costs[k] /= largest;
    return open;
}

// Only the variables that some follower sees: the others may have to follow the responses.
static void fix_decisions(const Prices *prices, const double *point) {
    const Single *single = &prices->single;
    for (int j = 0; j < single->source->variables.count; j++) {
        int column = single->column_of[j];
        if (single->source->variables.at[j].level == LEADER && single->seen[j])
            relaxation_tighten(&prices->relaxation, column, point[column], point[column]);
    }
}

static bool close_gap(Prices *prices, Face *face) {
    Relaxation *relaxation = &prices->relaxation;
    bool open = price_gap(prices), solved = true;
    lp_push(relaxation->lp);
    if (open && prices->searches % 2 == 0)
        fix_decisions(prices, face->point);
    for (int round = 0; open && solved; round++) {
        solved = relaxation_solve_for_costs(relaxation) == LP_OPTIMAL;
        open = solved && round + 1 < MOST_CLOSING_ROUNDS && price_gap(prices);
    }
    if (solved)
        read_face(prices, false, face);
    lp_pop(relaxation->lp);
    return solved;
}

static void take_best_routes(const Prices *prices, double *point) {
    const Single *single = &prices->single;
    double *whole = prices_expand(prices, point);
    for (int f = 0; f < single->source->followers.count; f++) {
        const Player *player = &single->players[f];
        if (player->treatment != BY_ROUTES)
            continue;
        for (int a = 0; a < player->priced.count; a++)
            if (single->used_of[player->priced.at[a]] != NO_COLUMN)
                point[single->used_of[player->priced.at[a]]] = 0;
        const Route *route = best_route(single, player, whole);
        for (int a = 0; a < route->priced.count; a++)
            point[single->used_of[player->priced.at[route->priced.at[a]]]] = 1;
    }
    free(whole);
}

// Returns the face's value, or infinity, and moves `face` on to the next one.
static double solve_face(Prices *prices, Face *face) {
    Relaxation *relaxation = &prices->relaxation;
    take_best_routes(prices, face->point);
    lp_push(relaxation->lp);
    relaxation_fix_integers(relaxation, face->point);
    for (int p = 0; p < relaxation->inequalities.count; p++)
        close_pair(prices, p, face->tight[p]);
    LpStatus status = relaxation_solve(relaxation, INFINITY);
    double value = status == LP_OPTIMAL ? lp_objective(relaxation->lp) : INFINITY;
    if (status == LP_OPTIMAL)
        read_face(prices, true, face);
    lp_pop(relaxation->lp);
    return value;
}

void try_responses(void *self, Search *search) {
    (void)search;
    Prices *prices = self;
    Relaxation *relaxation = &prices->relaxation;
    bool on_ray = relaxation->on_ray;
    Face face = {NEW(bool, relaxation->inequalities.count),
                 NEW(double, relaxation->problem->variables.count)};
    read_face(prices, false, &face);
    double best = INFINITY;
    bool improving = close_gap(prices, &face);
    for (int round = 0; improving && round < MOST_FACES; round++) {
        double value = solve_face(prices, &face);
        improving = value < best - LP_PROOF_SLACK * fabs(value);
        best = lesser(best, value);
    }
    if (best < relaxation_cutoff(relaxation))
        relaxation_offer_point(relaxation, face.point);
    relaxation->on_ray = on_ray;
    prices->searches++;
    free(face.tight);
    free(face.point);
}
