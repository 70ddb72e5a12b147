// All the processes of a program that a launcher has started. `world` is the address of their
// communicator, or NULL for a process on its own.
#pragma once

#include "base/bytes.h"

#include <stdbool.h>

// Starts MPI if a launcher has started this process as one of several, and offers to connect them.
const void *world_start(void);
void world_end(const void *world);
// Ends every rank, for a failure after which they cannot agree to stop.
void world_abort(const void *world, int exit_code);

int world_rank(const void *world);
int world_size(const void *world);

// Collective: the lowest rank on which `here` is true; -1 if there is none.
int world_first(const void *world, bool here);
// Collective: replaces each rank's bytes by those of `root`.
void world_share(const void *world, int root, Bytes *bytes);
