#pragma once

#include "io/draft.h"

// Reads CPLEX LP format. Columns are numbered by first mention, and all is the leader's until an
// AUX file says otherwise.
bool lp_format_read(Text *text, Draft *draft);
