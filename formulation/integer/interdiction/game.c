#include "formulation/integer/interdiction/game.h"

#include "base/tolerances.h"
#include "formulation/integer/whole.h"

#include <math.h>

bool is_leaders_alone(const Problem *high, const Row *row) {
    for (int t = 0; t < row->terms.count; t++) {
        const Variable *variable = &high->variables.at[row->terms.at[t].variable];
        if (variable->level == FOLLOWER && variable->lower < variable->upper)
            return false;
    }
    return true;
}

static const char *read_leader(Game *game) {
    const Problem *problem = game->high.problem;
    for (int i = 0; i < game->high.user_rows; i++)
        if (problem->rows.at[i].level == LEADER && !is_leaders_alone(problem, &problem->rows.at[i]))
            return "a row of the leader holds a variable of the follower";
    for (int pass = 0; pass < 2; pass++)
        for (int v = 0; v < game->model->variables.count; v++) {
            const OwnVariable *own = &game->model->variables.at[v];
            double loss = problem->objective.sense * problem->variables.at[own->index].cost[LEADER];
            if (!pass && own->cost != 0)
                game->price = -loss / own->cost;
            if (pass && !(game->price > 0 &&
                          fabs(loss + game->price * own->cost) <= SUM_ROUNDING * fabs(loss)))
                return "the leader does not lose in proportion to what the follower gains";
        }
    return NULL;
}

static double bound_under(const Side *link, const OwnVariable *own, double pressure) {
    double bound = (link->limit - link->weight * pressure) / link->own.at[0].coefficient;
    return own->integer ? whole_at_most(bound, link->own.at[0].coefficient) : bound;
}

static const char *read_links(Game *game) {
    for (int s = 0; s < game->model->linked; s++) {
        const Side *link = &game->model->sides.at[s];
        if (link->own.count > 1 || link->pressure.of_row)
            return "a row of the follower links more than one variable of each level";
        const Variable *blocker = &game->high.problem->variables.at[link->pressure.index];
        const OwnVariable *own = &game->model->variables.at[link->own.at[0].variable];
        if (blocker->lower != 0 || blocker->upper != 1 || own->lower != 0 ||
            link->own.at[0].coefficient < 0 || bound_under(link, own, open_pressure(link) + 1) != 0)
            return "a variable that the follower sees is not a binary that holds an item at 0";
        Item *item = &game->items[link->own.at[0].variable];
        item->most = fmin(item->most, bound_under(link, own, open_pressure(link)));
        PUSH(item->links, s);
    }
    return NULL;
}

static const char *read_uses(Game *game) {
    const FollowerModel *model = game->model;
    for (int s = model->linked; s < model->sides.count; s++) {
        const Side *side = &model->sides.at[s];
        double *room = &game->room[s - model->linked];
        *room = side->limit;
        for (int t = 0; t < side->own.count; t++) {
            Term term = side->own.at[t];
            Item *item = &game->items[term.variable];
            if (item->links.count && term.coefficient < 0)
                return "dropping an item can make a response infeasible";
            *room -= term.coefficient * model->variables.at[term.variable].lower;
            PUSH(item->uses, (Term){s - model->linked, term.coefficient});
        }
        if (!(*room >= 0))
            return "the follower cannot leave all its variables at their lower bounds";
    }
    return NULL;
}

// Presolve is part of the recognition, so that a checkpoint finds the same game under any flags.
const char *game_recognise(Game *game, const Problem *problem) {
    *game = (Game){.high = high_point_new(problem, true)};
    const FollowerModel *model = game->model = game->high.followers.at;
    game->items = NEW(Item, model->variables.count);
    game->room = NEW(double, model->sides.count);
    if (problem->followers.count > 1 || problem->objective.nonlinear.count || !model->linked)
        return "it needs a linear leader and one follower that depends on it";
    for (int j = 0; j < problem->variables.count; j++)
        if (game->high.problem->variables.at[j].lower > game->high.problem->variables.at[j].upper)
            return "a variable has no value within its bounds";
    for (int v = 0; v < model->variables.count; v++) {
        const OwnVariable *own = &model->variables.at[v];
        game->items[v] = (Item){.profit = -own->cost, .most = own->upper};
        if (isinf(own->lower))
            return "a variable of the follower has no lower bound";
    }
    const char *fault = read_links(game);
    fault = fault ? fault : read_uses(game);
    return fault ? fault : read_leader(game);
}

void game_free(Game *game) {
    for (int v = 0; v < game->model->variables.count; v++) {
        free(game->items[v].uses.at);
        free(game->items[v].links.at);
    }
    free(game->items);
    free(game->room);
    high_point_free(&game->high);
}
