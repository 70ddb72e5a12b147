// When cuts are sought, and which stay.
#pragma once

#include "enum/tree/cuts/base_row.h"
#include "enum/tree/search.h"

typedef struct {
    Milp *milp;
    BaseRow base;
    VariableBounds bounds;
    CutPool pool;     // valid in the whole tree
    int64_t nonzeros; // of the problem's rows
    bool pay;         // they have moved the root's bound
    int64_t cut_at;   // the latest node that was cut
} Separator;

Separator *separator_new(Milp *milp);
void separator_free(Separator *separator);

// Without pushes, for a root that is solved to its optimum. Only cuts that bind stay in the LP.
void cut_root_in_rounds(Separator *separator);
// For a node that is solved to its optimum. True if it has got cuts, which last until the task
// ends.
bool cut_node(Separator *separator);
