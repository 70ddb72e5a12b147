// Writes a problem in the format that a file's name asks for.
#pragma once

#include "io/text.h"
#include "model/problem.h"

// An .mps or .lp file gets its .aux beside it. With `kkt`, writes the single-level model instead.
bool write_problem(const Problem *problem, const char *path, bool kkt, Warnings *warnings,
                   Error *error);
