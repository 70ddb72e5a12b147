#include "formulation/integer/interdiction/leader.h"

#include "formulation/integer/interdiction/dominance.h"
#include "model/origin.h"

#include <math.h>

static void add_variables(Problem *leader, const Problem *high, int *place) {
    for (int j = 0; j < high->variables.count; j++) {
        Variable variable = high->variables.at[j];
        place[j] = variable.level == LEADER ? leader->variables.count : -1;
        if (variable.level == FOLLOWER) {
            bool fixed = variable.lower == variable.upper;
            leader->objective.constant += fixed ? variable.cost[LEADER] * variable.lower : 0;
            continue;
        }
        variable.name = mem_string(variable.name);
        variable.origin = origin_stored(j);
        PUSH(leader->variables, variable);
    }
}

static void add_profit(Problem *leader, const Game *game) {
    double least = 0;
    for (int v = 0; v < game->model->variables.count; v++)
        least += game->items[v].profit * game->model->variables.at[v].lower;
    PUSH(leader->variables, (Variable){.name = mem_string("the follower's profit"),
                                       .lower = least,
                                       .upper = INFINITY,
                                       .cost[LEADER] = leader->objective.sense * game->price,
                                       .origin = origin_stored(NO_ORIGIN)});
}

static void add_row(Problem *leader, const Problem *high, const Row *row, const int *place) {
    Row own = {.name = mem_string(row->name), .lower = row->lower, .upper = row->upper};
    for (int t = 0; t < row->terms.count; t++) {
        Term term = row->terms.at[t];
        double constant = term.coefficient * high->variables.at[term.variable].lower;
        if (place[term.variable] >= 0) {
            PUSH(own.terms, (Term){place[term.variable], term.coefficient});
        } else {
            own.lower -= constant;
            own.upper -= constant;
        }
    }
    PUSH(leader->rows, own);
}

static void add_dominance(Problem *leader, const Game *game, const int *place) {
    Precedences precedences = find_precedences(game);
    for (int p = 0; p < precedences.count; p++) {
        Row row = {.name = mem_string("dominance"), .lower = 0, .upper = INFINITY};
        PUSH(row.terms, (Term){place[precedences.at[p].first], 1});
        PUSH(row.terms, (Term){place[precedences.at[p].second], -1});
        PUSH(leader->rows, row);
    }
    free(precedences.at);
}

Problem *leader_problem(const Game *game, bool with_dominance, int *place) {
    const Problem *high = game->high.problem;
    Problem *leader = problem_new("");
    leader->objective.sense = high->objective.sense;
    leader->objective.constant = high->objective.constant;
    add_variables(leader, high, place);
    add_profit(leader, game);
    for (int i = 0; i < game->high.user_rows; i++)
        if (is_leaders_alone(high, &high->rows.at[i]))
            add_row(leader, high, &high->rows.at[i], place);
    if (with_dominance)
        add_dominance(leader, game, place);
    return leader;
}
