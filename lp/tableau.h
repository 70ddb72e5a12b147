// The simplex method on a dense condensed tableau: basic values = rows * nonbasic values.
// Private to this folder.
#pragma once

#include "lp/engine.h"

// One saved state. It shares each row with the frame below until a pivot first changes that row,
// so a push copies no matrix and the first pivot writes its result straight to the new place.
typedef struct {
    double *block; // holds the next six members, so that one copy saves them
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
    size_t block_bytes;
    LIST(Frame) frames;
    Frame *top;
    int depth;

    // The entering column's nonzero entries, and scratch for the kernel.
    int *touched, touched_count;
    double *factors, **targets;
    const double **sources;
    // Kernel.invert_costs of the top frame, when `inverted`.
    double *rise, *fall;
    bool inverted;
} Tableau;

extern const EngineOperations TABLEAU_OPERATIONS;

Tableau *tableau_new(const LpData *data, const LpContext *context, const Kernel *kernel);
size_t tableau_frame_bytes(int rows, int columns);

// To be called after a change to the state.
void tableau_bounds_changed(Tableau *tableau, LpState *state, int variable);
void tableau_costs_changed(Tableau *tableau);
void tableau_row_changed(Tableau *tableau, int row);

// Computes the tableau anew from the data, for the variables flagged basic or, given NULL, for the
// present basis. Columns that would make it singular are left out.
void tableau_rebuild(Tableau *tableau, const bool *basic);

// The same by pivots from the present basis.
void tableau_reach_basis(Tableau *tableau, const bool *basic);
// Recomputes the values and the reduced costs if they are stale.
void tableau_update(Tableau *tableau, LpState *state);
// Returns the step's length; if that is infinite, the column is gathered and nothing has changed.
double tableau_primal_step(Tableau *tableau, LpState *state, int column, double direction);

// For the simplex loops.

void tableau_price(Tableau *tableau, LpState *state);
void tableau_gather(Tableau *tableau, int column);
// Both need the column gathered.
void tableau_move(Tableau *tableau, LpState *state, int column, double step);
void tableau_pivot(Tableau *tableau, int row, int column);
// Puts a nonbasic variable at `value`, without moving the basic ones.
void tableau_seat(Tableau *tableau, LpState *state, int column, double value);
Answer tableau_solve(void *engine, LpState *state, double cutoff, double *ray);
