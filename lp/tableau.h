// The simplex method on a dense condensed tableau: basic values = rows * nonbasic values.
// Private to this folder.
#pragma once

#include "lp/engine.h"

// One saved state. It shares each row with the frame below until a pivot first changes that row,
// so a push copies no matrix and the first pivot writes its result straight to the new place.
typedef struct {
    int capacity;  // in rows
    double *block; // holds the next five members
    Nonbasics nonbasics;
    double **rows;
    int *basic, *nonbasic; // the variable in each row and column
    int *place;            // by variable: its column, or ~row
    double *storage;       // this frame's own rows
    bool values_stale, costs_stale;
    bool went_far; // the values hold the rounding of a very long step
} Frame;

typedef struct {
    const LpData *data;
    const LpContext *context;
    const Kernel *kernel;
    int rows, columns, width;
    LIST(Frame) frames;
    Frame *top;
    int depth;

    // The entering column's nonzero entries, and scratch for the kernel.
    int *touched, touched_count, scratch_rows;
    double *factors, **targets;
    const double **sources;
    // Kernel.invert_costs of the top frame, when `inverted`.
    double *rise, *fall;
    bool inverted;
} Tableau;

extern const EngineOperations TABLEAU_OPERATIONS;

// Engine operations that tableau_frames.c takes from the other files.
void tableau_bounds_changed(void *engine, LpState *state, int variable);
void tableau_row_replaced(void *engine, int row);
void tableau_set_basis(void *engine, const LpState *state, const bool *basic, bool afresh);
void tableau_update(void *engine, LpState *state);
double tableau_step(void *engine, LpState *state, int variable);
Answer tableau_solve(void *engine, LpState *state, SolveLimits limits, double *ray);

void tableau_load_slack_basis(Tableau *tableau);
// For assertions.
bool tableau_is_consistent(const Tableau *tableau, const LpState *state);

// For the simplex loops.

void tableau_price(Tableau *tableau, LpState *state);
void tableau_gather(Tableau *tableau, int column);
// Both need the column gathered.
void tableau_move(Tableau *tableau, LpState *state, int column, double step);
void tableau_pivot(Tableau *tableau, int row, int column);
// Puts a nonbasic variable at `value`, without moving the basic ones.
void tableau_seat(Tableau *tableau, LpState *state, int column, double value);
