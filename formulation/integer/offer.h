#pragma once

#include "task/task.h"

// The host's offer, whose verification solves MILPs, and here stops when the host is told to.
bool offer_watched(TaskHost *host, const double *point, const double *ray);
