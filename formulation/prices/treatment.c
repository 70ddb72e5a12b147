// Finds the followers that need no complementarity pairs. Such a one is isolated: its rows hold
// only its own variables, its cost only the leader's besides, and only the leader's objective sees
// it.
#include "formulation/prices/response.h"
#include "formulation/prices/single.h"

#include <math.h>

static void note_sight(const Problem *problem, Level level, int follower, int seen, bool *coupled) {
    const Variable *variable = &problem->variables.at[seen];
    if (variable->level == FOLLOWER && (level == LEADER || variable->follower != follower))
        coupled[variable->follower] = true;
}

static bool *find_coupled(const Single *single) {
    const Problem *problem = single->source;
    bool *coupled = NEW(bool, problem->followers.count);
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        for (int t = 0; t < row->terms.count; t++) {
            int j = row->terms.at[t].variable;
            note_sight(problem, row->level, row->follower, j, coupled);
            coupled[row->follower] |=
                row->level == FOLLOWER && !row_restricts(row, &problem->variables.at[j]);
        }
    }
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        if (variable->is_dual)
            coupled[problem->rows.at[variable->dual_row].follower] = true;
        for (int t = 0; t < single->slopes[j].terms.count; t++) {
            int seen = single->slopes[j].terms.at[t].variable;
            note_sight(problem, LEADER, 0, seen, coupled);
            coupled[variable->follower] |= problem->variables.at[seen].level == FOLLOWER;
        }
    }
    return coupled;
}

static bool is_multiple(double leader, double follower, double *weight) {
    if (isnan(*weight) && follower != 0)
        *weight = sum_value(sum_over(sum_of(-leader), sum_of(follower)));
    return follower == 0 ? leader == 0 : decimal_product(*weight, follower) == -leader;
}

// The weight by which the leader's slopes are the follower's, negated, or NaN if there is none.
static double common_weight(const Single *single, const Player *player, bool with_constants) {
    double weight = NAN;
    for (int v = 0; v < player->variables.count; v++) {
        const Affine *own = &single->slopes[player->variables.at[v]];
        const Affine *leader = &single->leader_slopes[player->variables.at[v]];
        if ((with_constants && !is_multiple(leader->constant, own->constant, &weight)) ||
            (leader->terms.count && leader->terms.count != own->terms.count))
            return NAN;
        for (int t = 0; t < own->terms.count; t++) {
            Term term =
                leader->terms.count ? leader->terms.at[t] : (Term){own->terms.at[t].variable, 0};
            if (term.variable != own->terms.at[t].variable ||
                !is_multiple(term.coefficient, own->terms.at[t].coefficient, &weight))
                return NAN;
        }
    }
    return isnan(weight) ? 0 : weight;
}

// Along a ray of the single problem the response must stay as it is.
static bool has_bounded_prices(const Single *single, const Player *player) {
    for (int v = 0; v < player->variables.count; v++) {
        const TermList *terms = &single->slopes[player->variables.at[v]].terms;
        for (int t = 0; t < terms->count; t++) {
            const Variable *price = &single->source->variables.at[terms->at[t].variable];
            if (isinf(price->upper - price->lower))
                return false;
        }
    }
    return true;
}

// By variable: whether anything but the routes' costs depends on it, or it must be whole.
static bool *find_entangled(const Single *single) {
    const Problem *problem = single->source;
    bool *entangled = NEW(bool, problem->variables.count);
    for (int i = 0; i < problem->rows.count; i++)
        for (int t = 0; t < problem->rows.at[i].terms.count; t++)
            entangled[problem->rows.at[i].terms.at[t].variable] = true;
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        entangled[j] |= variable->integer || single->leader_slopes[j].constant != 0;
        if (variable->level == FOLLOWER &&
            single->players[variable->follower].treatment == BY_ROUTES)
            continue;
        for (int t = 0; t < single->slopes[j].terms.count; t++)
            entangled[single->slopes[j].terms.at[t].variable] = true;
        for (int t = 0; t < single->leader_slopes[j].terms.count; t++)
            entangled[single->leader_slopes[j].terms.at[t].variable] = true;
    }
    return entangled;
}

// A follower that goes back to its conditions entangles its prices for the others.
static void keep_routes_with_caps(Single *single) {
    for (bool again = true; again;) {
        bool *entangled = find_entangled(single);
        again = false;
        for (int f = 0; f < single->source->followers.count; f++) {
            Player *player = &single->players[f];
            if (player->treatment == BY_ROUTES &&
                !prices_can_be_capped(single, player, entangled)) {
                player->treatment = BY_CONDITIONS;
                again = true;
            }
        }
        free(single->entangled);
        single->entangled = entangled;
    }
}

static Treatment treatment_of(const Single *single, Player *player) {
    player->weight = common_weight(single, player, true);
    if (player->weight > 0 && has_bounded_prices(single, player) && has_a_point(single, player))
        return BY_DUAL;
    player->weight = common_weight(single, player, false);
    return !isnan(player->weight) && find_routes(single, player) ? BY_ROUTES : BY_CONDITIONS;
}

void choose_treatments(Single *single) {
    bool *coupled = find_coupled(single);
    for (int f = 0; f < single->source->followers.count; f++)
        if (!coupled[f])
            single->players[f].treatment = treatment_of(single, &single->players[f]);
    free(coupled);
    keep_routes_with_caps(single);
}
