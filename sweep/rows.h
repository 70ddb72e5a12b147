// A sweep's output file: one JSON object a line, only ever appended to.
#pragma once

#include "base/error.h"
#include "base/memory.h"

#include <jansson.h>
#include <stdint.h>

typedef struct {
    const char *path;
    int file;
    LIST(uint64_t) done; // the sorted keys of the rows that were there
    double last_sync;
} RowFile;

// Locks the file, and removes a torn last line. A file with anything but rows is left alone.
// Calls `visit` with each row that is there. Release with rows_close either way.
bool rows_open(RowFile *rows, const char *path, void (*visit)(void *self, json_t *row), void *self,
               Error *error);
bool rows_has(const RowFile *rows, const char *instance, const char *method);
bool rows_append(RowFile *rows, const char *line, Error *error);
void rows_close(RowFile *rows);

// Calls `visit` with each row of the file.
bool rows_visit(const RowFile *rows, void (*visit)(void *self, json_t *row), void *self,
                Error *error);
// "" if the key has no string.
const char *row_text(const json_t *row, const char *key);
