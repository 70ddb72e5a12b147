// Tiny games with prices, and their optimum by brute force over active sets. It shares no code and
// no data structure with the solver.
#pragma once

#include "tests/support/brute_force.h"

#include <stdbool.h>

enum { GAME_SIZE = 10, THE_LEADER = -1 };

// The sum of linear[j] z[j], and of pair[j][k] z[j] z[k] over all j and k.
typedef struct {
    double linear[GAME_SIZE], pair[GAME_SIZE][GAME_SIZE];
} Quadratic;

typedef struct {
    int owner;
    Quadratic sum; // its only products are z[0] z[k], with z[0] binary
    double lower, upper;
} GameRow;

// z is the leader's variables, then the followers', then one dual for each of the followers' rows,
// which come first among the rows.
typedef struct {
    int variables, rows, duals, followers;
    int owner[GAME_SIZE];
    double lower[GAME_SIZE], upper[GAME_SIZE];
    bool first_is_binary;
    GameRow row[GAME_SIZE];
    Quadratic leader, cost[2]; // both minimised
    int sense[2];              // -1 for a follower that is written as maximising
} Game;

// In .blp; the caller's to free.
char *game_text(const Game *game);
Truth game_truth(const Game *game);
