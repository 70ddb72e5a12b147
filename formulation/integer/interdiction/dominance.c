#include "formulation/integer/interdiction/dominance.h"

#include "formulation/integer/interdiction/packing.h"

#include <math.h>

// The work grows with the cube of this.
enum { MOST_ITEMS = 500, NONE = -1 };

typedef struct {
    const Game *game;
    int *blocker;   // by item; NONE unless the two have only each other, and 1 blocks
    Item *blocking; // by item: the leader's sides that its blocker uses, and minus its cost
} Order;

static void find_blockers(Order *order) {
    const FollowerModel *model = order->game->model;
    int *links = NEW(int, order->game->high.problem->variables.count);
    for (int s = 0; s < model->linked; s++)
        links[model->sides.at[s].pressure.index]++;
    for (int v = 0; v < model->variables.count; v++) {
        const Item *item = &order->game->items[v];
        const Side *link = item->links.count == 1 ? &model->sides.at[item->links.at[0]] : NULL;
        bool own = link && links[link->pressure.index] == 1 && link->pressure.sign > 0;
        order->blocker[v] = own ? link->pressure.index : NONE;
    }
    free(links);
}

// A blocker that relieves some side is left out of the order.
static void add_use(Order *order, int v, int side, double coefficient) {
    PUSH(order->blocking[v].uses, (Term){side, coefficient});
    order->blocker[v] = coefficient > 0 ? order->blocker[v] : NONE;
}

static void read_leader_rows(Order *order) {
    const Problem *problem = order->game->high.problem;
    int *item_of = NEW(int, problem->variables.count); // plus 1
    for (int v = 0; v < order->game->model->variables.count; v++)
        if (order->blocker[v] != NONE) {
            item_of[order->blocker[v]] = v + 1;
            order->blocking[v].profit =
                -problem->objective.sense * problem->variables.at[order->blocker[v]].cost[LEADER];
        }
    for (int i = 0; i < order->game->high.user_rows; i++) {
        const Row *row = &problem->rows.at[i];
        for (int t = 0; is_leaders_alone(problem, row) && t < row->terms.count; t++) {
            int v = item_of[row->terms.at[t].variable] - 1;
            if (v != NONE && isfinite(row->lower))
                add_use(order, v, 2 * i, -row->terms.at[t].coefficient);
            if (v != NONE && isfinite(row->upper))
                add_use(order, v, 2 * i + 1, row->terms.at[t].coefficient);
        }
    }
    free(item_of);
}

static bool is_no_worse(const Item *first, const Item *second) {
    return first->profit >= second->profit && first->most == second->most &&
           item_is_lighter(first, second);
}

static bool covers(const Order *order, int a, int b) {
    const Game *game = order->game;
    return order->blocker[a] != NONE && order->blocker[b] != NONE &&
           game->model->variables.at[a].integer == game->model->variables.at[b].integer &&
           is_no_worse(&game->items[a], &game->items[b]) &&
           is_no_worse(&order->blocking[a], &order->blocking[b]);
}

Precedences find_precedences(const Game *game) {
    Precedences precedences = {0};
    int items = game->model->variables.count;
    if (items > MOST_ITEMS)
        return precedences;
    Order order = {game, NEW(int, items), NEW(Item, items)};
    find_blockers(&order);
    read_leader_rows(&order);
    bool *before = NEW(bool, items *items);
    for (int a = 0; a < items; a++)
        for (int b = 0; b < items; b++)
            before[a * items + b] = covers(&order, a, b) && (a < b || !covers(&order, b, a));
    for (int a = 0; a < items; a++)
        for (int b = 0; b < items; b++) {
            bool direct = before[a * items + b];
            for (int via = 0; direct && via < items; via++)
                direct = !(before[a * items + via] && before[via * items + b]);
            if (direct)
                PUSH(precedences, (Precedence){order.blocker[a], order.blocker[b]});
        }
    for (int v = 0; v < items; v++)
        free(order.blocking[v].uses.at);
    free(before);
    free(order.blocking);
    free(order.blocker);
    return precedences;
}
