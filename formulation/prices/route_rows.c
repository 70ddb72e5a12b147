// A choice among routes as a mixed-integer program. An arc's toll is what it costs beyond its
// least. Each follower has a share for each route, a binary and a payment for each priced arc, and
// a cost that no route undercuts. Every bound in it is proven from the routes' lengths.
#include "base/numeric.h"
#include "formulation/prices/single.h"
#include "formulation/prices/tolerances.h"
#include "model/origin.h"

#include <assert.h>
#include <math.h>

// The toll is slope * (price - least).
typedef struct {
    int price;
    double slope, least;
} Toll;

static Toll toll_of(const Single *single, const Player *player, int arc) {
    Term term = single->slopes[player->priced.at[arc]].terms.at[0];
    return (Toll){term.variable, term.coefficient,
                  single->source->variables.at[term.variable].lower};
}

static double toll_at(Toll toll, double price) {
    return toll.slope * (price - toll.least);
}

// For each priced arc of the route, the most toll at which the route can be shortest: beyond it,
// one is shorter that lacks this arc and has no other priced arc that this one lacks.
static void find_ceilings(const Player *player, const Route *route, double *ceiling) {
    bool *on_route = NEW(bool, player->priced.count), *on_other = NEW(bool, player->priced.count);
    for (int a = 0; a < route->priced.count; a++) {
        on_route[route->priced.at[a]] = true;
        ceiling[a] = INFINITY;
    }
    for (int r = 0; r < player->routes.count; r++) {
        const Route *other = &player->routes.at[r];
        int shared = 0;
        for (; shared < other->priced.count && on_route[other->priced.at[shared]]; shared++)
            on_other[other->priced.at[shared]] = true;
        for (int a = 0; shared == other->priced.count && a < route->priced.count; a++)
            if (!on_other[route->priced.at[a]])
                ceiling[a] = clamp(decimal_sum(other->length, -route->length), 0, ceiling[a]);
        while (shared--)
            on_other[other->priced.at[shared]] = false;
    }
    free(on_route);
    free(on_other);
}

bool prices_can_be_capped(const Single *single, const Player *player, const bool *entangled) {
    bool has_free_route = false;
    for (int r = 0; r < player->routes.count; r++)
        has_free_route |= !player->routes.at[r].priced.count;
    for (int a = 0; a < player->priced.count; a++) {
        int price = toll_of(single, player, a).price;
        if (!(single->source->variables.at[price].upper <= LARGEST_FACTOR) &&
            (entangled[price] || !has_free_route))
            return false;
    }
    return true;
}

// A price above all its ceilings is paid by no one. Lowering it to the highest of them makes no
// route shorter than the one taken, so some optimum lies below that, unless it is entangled.
static void cap_prices(Single *single) {
    const Problem *source = single->source;
    double *cap = NEW(double, source->variables.count);
    bool *is_price = NEW(bool, source->variables.count);
    for (int f = 0; f < source->followers.count; f++) {
        const Player *player = &single->players[f];
        if (player->treatment != BY_ROUTES)
            continue;
        double *ceiling = NEW(double, player->priced.count);
        for (int a = 0; a < player->priced.count; a++)
            is_price[toll_of(single, player, a).price] = true;
        for (int r = 0; r < player->routes.count; r++) {
            const Route *route = &player->routes.at[r];
            find_ceilings(player, route, ceiling);
            for (int a = 0; a < route->priced.count; a++) {
                Toll toll = toll_of(single, player, route->priced.at[a]);
                cap[toll.price] = greater(cap[toll.price], ceiling[a] / toll.slope);
            }
        }
        free(ceiling);
    }
    for (int j = 0; j < source->variables.count; j++)
        if (is_price[j] && !single->entangled[j]) {
            Variable *price = &single->problem->variables.at[single->column_of[j]];
            price->upper = lesser(price->upper, decimal_sum(price->lower, cap[j]));
        }
    free(cap);
    free(is_price);
}

typedef struct {
    TermList shares;   // of the routes that use it
    TermList ceilings; // the same, each times its ceiling
} ArcUse;

// Appends factor * toll, and returns its constant.
static double add_toll(const Single *single, Toll toll, double factor, TermList *terms) {
    PUSH(*terms, (Term){single->column_of[toll.price], factor * toll.slope});
    return -factor * decimal_product(toll.slope, toll.least);
}

static double highest_toll(const Single *single, Toll toll) {
    double upper = single->problem->variables.at[single->column_of[toll.price]].upper;
    assert(isfinite(upper));
    return decimal_product(toll.slope, decimal_sum(upper, -toll.least));
}

// Returns the payment's column: the toll if the arc is used, and otherwise 0.
static int add_arc_rows(Single *single, const Player *player, int arc, ArcUse use) {
    Toll toll = toll_of(single, player, arc);
    double highest = highest_toll(single, toll);
    int used = single_add_column(single, 0, 1), paid = single_add_column(single, 0, highest);
    single->problem->variables.at[used].integer = true;
    single->problem->variables.at[used].origin = origin_stored(player->priced.at[arc]);
    single->used_of[player->priced.at[arc]] = used;
    PUSH(use.shares, (Term){used, -1});
    single_add_row(single, use.shares, 0, 0);
    PUSH(use.ceilings, (Term){paid, -1});
    single_add_row(single, use.ceilings, 0, INFINITY);
    TermList unpaid = {0}, unpaid_if_used = {0};
    double constant = add_toll(single, toll, 1, &unpaid);
    PUSH(unpaid, (Term){paid, -1});
    single_add_row(single, unpaid, -constant, INFINITY);
    add_toll(single, toll, 1, &unpaid_if_used);
    PUSH(unpaid_if_used, (Term){paid, -1});
    PUSH(unpaid_if_used, (Term){used, highest});
    single_add_row(single, unpaid_if_used, -INFINITY, decimal_sum(highest, -constant));
    PUSH(single->objective.terms, (Term){paid, -decimal_product(player->weight, player->demand)});
    return paid;
}

// Returns the share's column.
static int add_route(Single *single, const Player *player, const Route *route, int cost,
                     ArcUse *uses) {
    int share = single_add_column(single, 0, 1);
    double *ceiling = NEW(double, route->priced.count), limit = route->length;
    find_ceilings(player, route, ceiling);
    TermList undercut = {0};
    PUSH(undercut, (Term){cost, 1});
    for (int a = 0; a < route->priced.count; a++) {
        int arc = route->priced.at[a];
        Toll toll = toll_of(single, player, arc);
        limit = decimal_sum(limit, -add_toll(single, toll, -1, &undercut));
        PUSH(uses[arc].shares, (Term){share, 1});
        PUSH(uses[arc].ceilings, (Term){share, lesser(ceiling[a], highest_toll(single, toll))});
    }
    single_add_row(single, undercut, -INFINITY, limit);
    PUSH(single->objective.terms,
         (Term){share, decimal_product(player->demand, route->leader_cost)});
    free(ceiling);
    return share;
}

static void add_choice(Single *single, const Player *player) {
    ArcUse *uses = NEW(ArcUse, player->priced.count);
    int cost = single_add_column(single, 0, INFINITY);
    TermList whole = {0}, spent = {0};
    PUSH(spent, (Term){cost, -1});
    for (int r = 0; r < player->routes.count; r++) {
        int share = add_route(single, player, &player->routes.at[r], cost, uses);
        PUSH(whole, (Term){share, 1});
        PUSH(spent, (Term){share, player->routes.at[r].length});
    }
    for (int a = 0; a < player->priced.count; a++)
        if (uses[a].shares.count)
            PUSH(spent, (Term){add_arc_rows(single, player, a, uses[a]), 1});
    single_add_row(single, whole, 1, 1);
    single_add_row(single, spent, 0, 0);
    free(uses);
}

void add_route_choices(Single *single) {
    single->used_of = NEW(int, single->source->variables.count);
    for (int j = 0; j < single->source->variables.count; j++)
        single->used_of[j] = NO_COLUMN;
    cap_prices(single);
    for (int f = 0; f < single->source->followers.count; f++)
        if (single->players[f].treatment == BY_ROUTES)
            add_choice(single, &single->players[f]);
}

static double tolls_on(const Single *single, const Player *player, const Route *route,
                       const double *point) {
    double sum = 0;
    for (int a = 0; a < route->priced.count; a++) {
        Toll toll = toll_of(single, player, route->priced.at[a]);
        sum += toll_at(toll, point[toll.price]);
    }
    return sum;
}

const Route *best_route(const Single *single, const Player *player, const double *point) {
    double shortest = INFINITY, least = INFINITY;
    const Route *routes = player->routes.at, *best = routes;
    for (int r = 0; r < player->routes.count; r++)
        shortest = lesser(shortest, routes[r].length + tolls_on(single, player, &routes[r], point));
    double tied = shortest + lesser(ROUTE_TIE * shortest, ROUTE_TIE + ROUTE_TIE / 100 * shortest);
    for (int r = 0; r < player->routes.count; r++) {
        double tolls = tolls_on(single, player, &routes[r], point);
        double cost = routes[r].leader_cost - player->weight * tolls;
        if (routes[r].length + tolls <= tied && cost < least) {
            least = cost;
            best = &routes[r];
        }
    }
    return best;
}
