#pragma once

#include <stdbool.h>

// From here on INT, TERM and USR1 ask the run to end. A later Ctrl-C ends the process.
void signals_catch(void);
// The argument is there to fit Job.cancelled.
bool signals_caught(void *unused);
