// Writes a file so that readers see the old contents or the whole of the new, never a part.
#pragma once

#include "base/error.h"
#include "io/part_file.h"

#include <stdio.h>

typedef struct {
    FILE *stream;
    const char *path;
    PartFile part; // none for a stream, or a file that is written in place
} Output;

// True for what is only ever added to: "-" for standard output, a device, a pipe, a descriptor such
// as /dev/stdout, and the file that standard output or error goes to.
bool output_is_stream(const char *path);
// Finds out before long work whether its result could be written.
bool output_check(const char *path, Error *error);

bool output_open(Output *output, const char *path, Error *error);
// For a file that is read while it grows.
bool output_open_in_place(Output *output, const char *path, bool append, Error *error);
bool output_flush(Output *output, Error *error);
// Syncs the file and moves it into place. On failure the old file is as it was.
bool output_commit(Output *output, Error *error);
void output_abandon(Output *output);
