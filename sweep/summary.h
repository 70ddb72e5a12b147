// What is made of a sweep's whole file at the end.
#pragma once

#include "sweep/rows.h"

typedef struct {
    char *group, *method;
    int64_t runs, solved, with_point, errors;
    double log_seconds, log_nodes;
} Tally;

typedef LIST(Tally) Tallies;

// Adds a row to the Tallies.
void summary_count(void *self, json_t *row);
// A table by group and method; the caller's to free.
char *summary_table(Tallies tallies);
void summary_free(Tallies *tallies);

// One line for each row, without the points.
bool summary_write_csv(const RowFile *rows, const char *path, Error *error);
