// What every use of GLPK needs. Private to this folder.
#pragma once

#include "lp/data.h"

#include <glpk.h>

// A silent GLPK problem with the data's matrix, bounds and costs. GLPK's errors become fatal().
glp_prob *glpk_load(const LpData *data);

// The scratch arrays hold one more than the terms.
void glpk_load_row(glp_prob *problem, int row, const TermList *terms, int *indices, double *values);

// GLPK numbers rows from 1 and columns after them.
int glpk_index(glp_prob *problem, int variable);
int glpk_variable(glp_prob *problem, int index);
void glpk_set_bounds(glp_prob *problem, int variable, double lower, double upper);
int glpk_status(glp_prob *problem, int variable);
void glpk_set_status(glp_prob *problem, int variable, int status);
// Sets the nearest basis that is safe to factorise. The flags go by variable.
void glpk_guess_basis(glp_prob *problem, const LpData *data, const bool *basic,
                      const bool *at_upper);
