// Down-closed interdiction: the leader pays in proportion to the follower's profit, and its binary
// variables block items, which the follower can always drop from a response.
#pragma once

#include "formulation/integer/high_point.h"

typedef struct {
    TermList uses;   // by unlinked side, counted from the first of those
    LIST(int) links; // the linked sides that can block it
    double profit;   // the negative of its cost
    double most;     // its upper bound where nothing blocks it
} Item;

typedef struct {
    HighPoint high;
    const FollowerModel *model;
    Item *items;  // by place in the model's variables
    double *room; // by unlinked side, with all items at their lower bounds
    double price; // what a unit of profit costs the leader, as minimised
} Game;

// NULL, or why the problem is none. Either way the game must be freed, and must not move.
const char *game_recognise(Game *game, const Problem *problem);
void game_free(Game *game);

// Whether all of the follower's variables in it are fixed.
bool is_leaders_alone(const Problem *high, const Row *row);

// A link's pressure where it blocks nothing. Where it blocks, that is 1 more.
static inline double open_pressure(const Side *link) {
    return link->pressure.sign > 0 ? 0 : -1;
}
