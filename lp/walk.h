// Single simplex steps, for methods that choose their own pivots.
// They prove nothing: what must be proven goes through lp_solve.
#pragma once

#include "lp/lp.h"

typedef enum { PLACE_BASIC, PLACE_LOWER, PLACE_UPPER } Place;

// Both go by variable. Columns that would make a basis singular stay out. With `afresh`, no
// rounding of earlier pivots survives.
void lp_get_basis(Lp *lp, uint8_t *places);
void lp_set_basis(Lp *lp, const uint8_t *places, bool afresh);

// Brings values and reduced costs up to date, as the next two need after any other change.
void lp_begin_walk(Lp *lp);
// How fast the objective falls as the variable leaves its bound: 0 if it is basic, or cannot help.
double lp_gain(const Lp *lp, int variable);
// Moves a nonbasic variable off its bound as far as the ratio test allows, and returns that length.
// If that is infinite nothing changes.
double lp_step(Lp *lp, int variable);
