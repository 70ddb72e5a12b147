#pragma once

#include "task/task.h"

// The sequence first asks each LCP for a gain of gamma. Once one has no solution, a last sequence
// asks only for the requested gap. A root task holds its phase alone.
// As published there is only the first sequence, with a tree for each LCP. Its tasks go on with the
// cutoff that their tree began under, and are dropped once that has fallen.
typedef enum { PHASE_GAMMA, PHASE_FINAL, PHASE_PUBLISHED } Phase;

enum { COUNT_LCP_SOLUTIONS = NAMED_COUNTERS };

// A note from the first phase is two bounds: the relaxation's, and that of the nodes fathomed.
// As published, a value and the root for the LCP after it follow; the root may be an empty string.
extern const Director SLCP_DIRECTOR;
