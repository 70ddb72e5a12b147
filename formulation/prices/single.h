// A problem with continuous followers of any class as one problem of a single level: rows, pairs of
// inequalities of which one must be tight, and columns that stand for products.
#pragma once

#include "model/box.h"
#include "model/gradient.h"

enum { NO_COLUMN = -1, CORNERS = 4 };

typedef enum {
    BY_CONDITIONS, // its rows, its dual's rows, and the pairs between them
    BY_DUAL,       // the leader wants its cost high and sees nothing else of it: its dual alone
    BY_ROUTES,     // a shortest path: a choice among the routes that some prices make shortest
} Treatment;

// One bound of a column or a row of the single problem.
typedef struct {
    int index;
    bool of_row, upper;
} Side;

typedef struct {
    Side slack, multiplier;
} Complement;

typedef struct {
    int first, second, column;
    bool in_objective; // otherwise it only strengthens the relaxation, and need not be exact
} ProductColumn;

typedef LIST(int) Members;

typedef struct {
    Members arcs, priced; // variables; the latter are places in Player.priced, in rising order
    double length;        // with every price at its least
    double leader_cost;   // the same for the leader
} Route;

typedef struct {
    Treatment treatment;
    Members variables, rows; // of the source
    // The leader's cost is -weight times the follower's: all of it BY_DUAL, its prices BY_ROUTES.
    double weight;
    double demand;  // the flow on its route
    Members priced; // the arcs whose cost moves
    LIST(Route) routes;
} Player;

typedef struct {
    const Problem *source; // with linear rows
    Problem *lifted;       // the source, if the user's problem could not be
    Affine *slopes;        // by the source's variable: see follower_gradients
    Affine *leader_slopes;
    Player *players;
    bool *seen;      // by the source's variable: it is in some follower's rows or slopes
    bool *entangled; // by the source's variable: something besides routes depends on it
    Problem *problem;
    int *column_of, *row_of; // from the source's
    int *used_of;            // by the source's variable: the binary of a priced arc, or NO_COLUMN
    Polynomial objective;    // as minimised, until it is put into the problem
    LIST(Complement) pairs;
    // Each is 0 wherever the pairs hold. Those of a follower add up to its duality gap.
    LIST(Polynomial) identities;
    Members first_identity; // by follower, and one more
    Interval *box;          // by column, but for the products
    LIST(ProductColumn) products;
} Single;

Single single_new(const Problem *problem);
void single_free(Single *single);

int single_add_column(Single *single, double lower, double upper);
// Takes over the terms.
int single_add_row(Single *single, TermList terms, double lower, double upper);

// treatment.c: sets each player's treatment, with its weight and routes.
void choose_treatments(Single *single);
// conditions.c: the multipliers, stationarity, pairs and identities of one follower.
void add_conditions(Single *single, int follower, const int *dual_of);
// identities.c: subtracts what leaves the objective convex, or with the fewest products.
void linearise_objective(Single *single);
void polynomial_add(Polynomial *sum, const Polynomial *other, double factor);

// envelopes.c: a follower's duality gap is 0, in a row with columns for its products.
void add_duality_rows(Single *single);
// In a bilinear objective, makes one product of all that share a factor without bounds.
void gather_endless_factors(Single *single);
// Replaces the objective's products by columns, if each has a bounded factor and it is not convex.
void add_objective_products(Single *single);
// One of four rows that hold the column to the product. False if the ranges lack its bounds.
bool envelope_row(const ProductColumn *product, Interval first, Interval second, int corner,
                  Term terms[3], Interval *bounds);

// routes.c: false unless the follower is a shortest path with few enough routes.
bool find_routes(const Single *single, Player *player);
void routes_free(Player *player);
// route_rows.c
bool prices_can_be_capped(const Single *single, const Player *player, const bool *entangled);
void add_route_choices(Single *single);
// The shortest at the source's point, and among those the leader's favourite.
const Route *best_route(const Single *single, const Player *player, const double *point);
