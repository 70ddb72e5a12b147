// GLPK's simplex method as an engine. Private to this folder.
#pragma once

#include "lp/engine.h"

typedef struct Glpk Glpk;

// Each is slower and more forgiving than the one before.
typedef enum { CARE_WARM, CARE_COLD, CARE_LOOSE, CARE_EXACT, CARE_COUNT } Care;

extern const EngineOperations GLPK_OPERATIONS;

Glpk *glpk_new(const LpData *data, const LpContext *context);
void glpk_set_care(Glpk *glpk, Care care);
void glpk_row_changed(Glpk *glpk, int row);
bool glpk_is_basic(const Glpk *glpk, int variable);
// Flags by variable.
void glpk_get_basis(const Glpk *glpk, bool *basic);
void glpk_set_basis(Glpk *glpk, const bool *basic, const LpState *state);
