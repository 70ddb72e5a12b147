#pragma once

#include "task/task.h"

// The sequence first asks each LCP for a gain of gamma. Once one has no solution, a last sequence
// asks only for the requested gap. A root task holds its phase alone.
typedef enum { PHASE_GAMMA, PHASE_FINAL } Phase;

enum { COUNT_LCP_SOLUTIONS = NAMED_COUNTERS };

// A note from the first phase is two bounds: the relaxation's, and that of the nodes fathomed.
extern const Director SLCP_DIRECTOR;
