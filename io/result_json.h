// Results as JSON. docs/formats.md lists the keys.
#pragma once

#include "io/text.h"
#include "model/result.h"

// One object, without a line end; the caller's to free.
char *result_to_json(const Result *result, const Problem *problem, bool one_line);

// What a result file says, as far as it can be checked.
typedef struct {
    Solution solution; // without duals, and without a point if the file has none
    double objective;  // NaN if not stated
} Claim;

bool claim_read(const char *path, const Problem *problem, Claim *claim, Error *error);
