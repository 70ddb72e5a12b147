#include "formulation/prices/response.h"

#include "base/numeric.h"

#include <math.h>

static Responder responder_new(const Single *single, const Player *player,
                               const LpContext *context) {
    const Problem *problem = single->source;
    int *column_of = NEW(int, problem->variables.count);
    LpData data = {0};
    for (int v = 0; v < player->variables.count; v++) {
        const Variable *variable = &problem->variables.at[player->variables.at[v]];
        column_of[player->variables.at[v]] = v;
        PUSH(data.columns, (LpColumn){variable->lower, variable->upper, 0, false});
    }
    for (int r = 0; r < player->rows.count; r++) {
        const Row *row = &problem->rows.at[player->rows.at[r]];
        lp_data_add_row(&data, row->terms.at, row->terms.count, row->lower, row->upper);
        for (int t = 0; t < row->terms.count; t++)
            data.rows.at[r].terms.at[t].variable = column_of[row->terms.at[t].variable];
    }
    free(column_of);
    double cost_unit, *unit = lp_data_scale(&data, NULL, &cost_unit);
    lp_data_keep_units(&data, unit, cost_unit);
    return (Responder){lp_new(&data, context), unit};
}

void responder_free(Responder *responder) {
    if (responder->lp)
        lp_free(responder->lp);
    free(responder->unit);
}

// By one engine, so that every rank and every run makes the same single problem.
bool has_a_point(const Single *single, const Player *player) {
    Counters counters = {0};
    LpContext context = {.engine = ENGINE_SPARSE, .counters = &counters};
    Responder responder = responder_new(single, player, &context);
    bool feasible = lp_solve(responder.lp, INFINITY) == LP_OPTIMAL;
    responder_free(&responder);
    return feasible;
}

static bool respond_by_lp(const Single *single, const Player *player, const Responder *responder,
                          double *point) {
    Lp *lp = responder->lp;
    int count = player->variables.count;
    double *costs = NEW(double, lp_variables(lp)), largest = 0;
    for (int v = 0; v < count; v++) {
        const Affine *slope = &single->slopes[player->variables.at[v]];
        costs[v] = responder->unit[v] * (slope->constant + terms_value(&slope->terms, point));
        largest = greater(largest, fabs(costs[v]));
    }
    double unit = greater(typical_magnitude(costs, count), largest / LP_BENIGN_SPREAD);
    for (int v = 0; v < count; v++)
        costs[v] /= unit;
    lp_set_costs(lp, costs);
    free(costs);
    if (lp_solve(lp, INFINITY) != LP_OPTIMAL)
        return false;
    for (int v = 0; v < count; v++)
        point[player->variables.at[v]] =
            responder->unit[v] * clamp(lp_values(lp)[v], lp_lower(lp)[v], lp_upper(lp)[v]);
    return true;
}

bool respond(const Single *single, const Player *player, Responder *responder,
             const LpContext *context, double *point) {
    if (player->treatment == BY_ROUTES) {
        const Route *route = best_route(single, player, point);
        for (int a = 0; a < route->arcs.count; a++)
            point[route->arcs.at[a]] = player->demand;
    }
    if (player->treatment != BY_DUAL)
        return true;
    if (!responder->lp)
        *responder = responder_new(single, player, context);
    return respond_by_lp(single, player, responder, point);
}
