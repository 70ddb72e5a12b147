// Results as JSON. docs/formats.md lists the keys.
#pragma once

#include "io/text.h"
#include "task/result.h"

// What a row of a sweep holds beyond a result.
typedef struct {
    const char *instance, *group, *method;
    Warnings warnings; // from reading the instance
} RowLabel;

// One object, without a line end; the caller's to free. With a label it is one line.
char *result_to_json(const Result *result, const Problem *problem, const RowLabel *label);
// The line for an instance that could not be run.
char *error_to_json(const RowLabel *label, const char *name, Relax relaxed, const char *cause);

// What a result file says, as far as it can be checked.
typedef struct {
    Solution solution; // with zeros for duals, and without a point if the file has none
    double objective;  // NaN if not stated
} Claim;

bool claim_parse(const Text *text, const Problem *problem, Claim *claim);
bool claim_read(const char *path, const Problem *problem, Claim *claim, Error *error);
