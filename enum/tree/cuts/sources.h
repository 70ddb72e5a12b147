// Which combinations of rows are tried for cuts. Each stops when BaseRow.work reaches `last_work`.
#pragma once

#include "enum/tree/cuts/base_row.h"

// Those that the rows of two terms state.
void find_variable_bounds(const Domain *domain, VariableBounds *bounds);

// Rows of the tableau, the most fractional first.
void separate_gomory(BaseRow *base, int most, int64_t last_work, CutPool *pool);
// Each of the problem's rows, with others added to cancel continuous variables.
void separate_mir(BaseRow *base, int first_row, int64_t last_work, CutPool *pool);
void separate_covers(BaseRow *base, CutPool *pool);
