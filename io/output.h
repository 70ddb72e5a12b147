// Writes a file so that readers see the old contents or the whole of the new, never a part.
#pragma once

#include "base/error.h"

#include <stdio.h>

typedef struct {
    FILE *stream;
    const char *path;
    char *target, *temporary; // NULL where the path is "-", a device or a pipe
} Output;

// Finds out before long work whether its result could be written.
bool output_check(const char *path, Error *error);

// "-" is standard output.
bool output_open(Output *output, const char *path, Error *error);
bool output_flush(Output *output, Error *error);
// Syncs the file and moves it into place. On failure the old file is as it was.
bool output_commit(Output *output, Error *error);
void output_abandon(Output *output);
