// What is made of a sweep's whole file at the end.
#pragma once

#include "sweep/rows.h"

// A table by group and method; the caller's to free. NULL on failure.
char *summary_table(const RowFile *rows, Error *error);
// One line for each row, without the points.
bool summary_write_csv(const RowFile *rows, const char *path, Error *error);
