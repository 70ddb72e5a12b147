#pragma once

#include <stdbool.h>

// From here on INT, TERM and USR1 ask the run to end. A later Ctrl-C ends the process. So do INT
// and TERM after a few seconds, if the run has not begun by then: it has nothing to lose yet.
void signals_catch(void);
// The first call says that the run has begun. The argument is there to fit Job.cancelled.
bool signals_caught(void *unused);
