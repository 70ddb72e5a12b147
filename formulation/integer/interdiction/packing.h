// Responses that need no MILP, and the cut of a response ŷ: the follower keeps at least the profit
// of what is not blocked (Fischetti, Ljubić, Monaci and Sinnl, 2019).
#pragma once

#include "formulation/integer/interdiction/game.h"

typedef struct {
    int item;
    double merit;
} Rank;

// All go by item, but `room`.
typedef struct {
    const Game *game;
    double *blocked; // how far the leader's solution blocks it, from 0 to 1
    double *values;  // the response
    double *room;
    double *merit; // profit for each share of the room
    Rank *ranks;
    double *loss; // of the cut: profit >= base - the sum of loss * blocked
    double base;
    bool *swapped;
} Packing;

Packing packing_new(const Game *game);
void packing_free(Packing *packing);

// Starts from a response, or with NULL from the lower bounds, and adds what fits, best first.
void packing_fill(Packing *packing, const double *start);
// Sets the cut, and returns the profit that it demands under `blocked`.
double packing_cut(Packing *packing);
// Whether the first uses no more of any side than the second.
bool item_is_lighter(const Item *first, const Item *second);
