#pragma once

#include "io/draft.h"

// Every row and variable is the leader's until an AUX file says otherwise. N rows other than the
// objective are dropped.
bool mps_read_free(Text *text, Draft *draft);
bool mps_read_fixed(Text *text, Draft *draft);
