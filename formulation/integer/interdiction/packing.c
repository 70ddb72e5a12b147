#include "formulation/integer/interdiction/packing.h"

#include "base/numeric.h"
#include "base/tolerances.h"
#include "formulation/integer/tolerances.h"

#include <math.h>
#include <string.h>

// Keeps the order by merit among items that are all blocked.
static const double LEAST_OPEN = 1e-6;

// Lifting compares all pairs of items.
enum { MOST_LIFTED = 500 };

static int item_count(const Packing *packing) {
    return packing->game->model->variables.count;
}

Packing packing_new(const Game *game) {
    int items = game->model->variables.count;
    Packing packing = {.game = game,
                       .blocked = NEW(double, items),
                       .values = NEW(double, items),
                       .room = NEW(double, game->model->sides.count),
                       .merit = NEW(double, items),
                       .ranks = NEW(Rank, items),
                       .loss = NEW(double, items),
                       .swapped = NEW(bool, items)};
    for (int v = 0; v < items; v++) {
        const Item *item = &game->items[v];
        double share = LEAST_OPEN;
        for (int u = 0; u < item->uses.count; u++)
            share += greater(item->uses.at[u].coefficient, 0) /
                     greater(game->room[item->uses.at[u].variable], LEAST_OPEN);
        packing.merit[v] = item->profit / share;
        packing.ranks[v].item = v;
    }
    return packing;
}

void packing_free(Packing *packing) {
    free(packing->blocked);
    free(packing->values);
    free(packing->room);
    free(packing->merit);
    free(packing->ranks);
    free(packing->loss);
    free(packing->swapped);
}

static int by_merit(const void *a, const void *b) {
    const Rank *first = a, *second = b;
    return first->merit != second->merit ? (first->merit < second->merit ? 1 : -1)
                                         : first->item - second->item;
}

// From one node to the next the order changes little, so a short list is sorted by insertion.
static void rank_items(Packing *packing) {
    enum { SHORT = 200 };
    Rank *ranks = packing->ranks;
    for (int r = 0; r < item_count(packing); r++) {
        Rank rank = ranks[r];
        rank.merit =
            packing->merit[rank.item] * greater(1 - packing->blocked[rank.item], LEAST_OPEN);
        int at = r;
        for (; item_count(packing) <= SHORT && at > 0 && ranks[at - 1].merit < rank.merit; at--)
            ranks[at] = ranks[at - 1];
        ranks[at] = rank;
    }
    if (item_count(packing) > SHORT)
        qsort(ranks, (size_t)item_count(packing), sizeof(Rank), by_merit);
}

static void take(Packing *packing, int v, double amount) {
    const TermList *uses = &packing->game->items[v].uses;
    packing->values[v] += amount;
    for (int u = 0; amount != 0 && u < uses->count; u++)
        packing->room[uses->at[u].variable] -= amount * uses->at[u].coefficient;
}

static double amount_that_fits(const Packing *packing, int v) {
    const Item *item = &packing->game->items[v];
    double amount = item->most - packing->values[v];
    for (int u = 0; u < item->uses.count; u++) {
        Term use = item->uses.at[u];
        if (use.coefficient > 0 && amount * use.coefficient > packing->room[use.variable])
            amount = packing->room[use.variable] / use.coefficient;
    }
    amount = packing->game->model->variables.at[v].integer ? floor(amount) : amount;
    return isfinite(amount) ? greater(amount, 0) : 0;
}

void packing_fill(Packing *packing, const double *start) {
    const FollowerModel *model = packing->game->model;
    memcpy(packing->room, packing->game->room,
           (size_t)(model->sides.count - model->linked) * sizeof(double));
    for (int v = 0; v < item_count(packing); v++) {
        packing->values[v] = model->variables.at[v].lower;
        take(packing, v, start ? start[v] - packing->values[v] : 0);
    }
    rank_items(packing);
    for (int r = 0; r < item_count(packing) && packing->ranks[r].merit > 0; r++) {
        int v = packing->ranks[r].item;
        // The cut would charge for an item once for each of its blocks.
        if (packing->blocked[v] <= 1)
            take(packing, v, amount_that_fits(packing, v));
    }
}

bool item_is_lighter(const Item *first, const Item *second) {
    int other = 0;
    for (int u = 0; u < first->uses.count; u++) {
        Term use = first->uses.at[u];
        while (other < second->uses.count && second->uses.at[other].variable < use.variable)
            other++;
        if (other == second->uses.count || second->uses.at[other].variable != use.variable ||
            second->uses.at[other].coefficient < use.coefficient)
            return false;
    }
    return true;
}

// Where a packed item is blocked, a lighter one that was left out takes its place, unless that is
// blocked too. The most blocked choose first.
static void lift_by_swaps(Packing *packing) {
    const Item *items = packing->game->items;
    memset(packing->swapped, 0, (size_t)item_count(packing) * sizeof(bool));
    for (int r = item_count(packing) - 1; r >= 0; r--) {
        int out = packing->ranks[r].item, in = -1;
        if (packing->values[out] < 1 || packing->blocked[out] == 0 || items[out].links.count != 1)
            continue;
        double best = 0;
        for (int v = 0; v < item_count(packing); v++) {
            double gain = items[v].profit * (packing->blocked[out] - packing->blocked[v]);
            if (gain > best && packing->values[v] == 0 && !packing->swapped[v] &&
                items[v].profit > 0 && items[v].most >= 1 && items[v].links.count &&
                item_is_lighter(&items[v], &items[out])) {
                best = gain;
                in = v;
            }
        }
        if (in < 0)
            continue;
        packing->swapped[in] = true;
        packing->loss[out] -= items[in].profit;
        packing->loss[in] += items[in].profit;
    }
}

double packing_cut(Packing *packing) {
    const Game *game = packing->game;
    packing->base = 0;
    for (int v = 0; v < item_count(packing); v++) {
        double profit = game->items[v].profit * packing->values[v];
        packing->base += profit;
        if (!game->model->cost.whole)
            packing->base -=
                fabs(profit) *
                (game->model->variables.at[v].integer ? SUM_ROUNDING : RESPONSE_ROUNDING);
        packing->loss[v] = game->items[v].links.count ? greater(profit, 0) : 0;
    }
    if (item_count(packing) <= MOST_LIFTED)
        lift_by_swaps(packing);
    double demanded = packing->base;
    for (int v = 0; v < item_count(packing); v++)
        demanded -= packing->loss[v] * packing->blocked[v];
    return demanded;
}
