#pragma once

#include "io/draft.h"

typedef enum { MPS_FREE, MPS_FIXED } MpsLayout;

// Every row and variable is the leader's until an AUX file says otherwise. N rows other than the
// objective are dropped.
bool mps_read(Text *text, MpsLayout layout, Draft *draft);
