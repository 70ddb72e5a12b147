// Monotonicity: something must stop the follower from moving y_j the way that it prefers. The
// M-index set J_j lists the inequalities that can, so one of them is tight at every response.
#pragma once

#include "formulation/kkt/kkt.h"

typedef struct {
    int variable;      // the y_j that it comes from
    bool certain;      // false for a y_j without cost: that set holds only for a unique response
    LIST(int) members; // pairs, in rising order
} MSet;

typedef LIST(MSet) MSets;

// One for each y_j that is not fixed and is in no equation.
MSets m_sets_find(const Kkt *kkt);
// Drops repeats, and orders the rest by size, certain ones first.
void m_sets_arrange(MSets *sets);
// A smallest set, and then the others in the order of their variables.
void m_sets_arrange_as_published(MSets *sets);
void m_sets_free(MSets *sets);
