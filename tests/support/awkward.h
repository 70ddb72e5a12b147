// Seeded tiny models with numbers as people write them, as .blp text that the caller frees.
#pragma once

typedef enum {
    AWKWARD_DECIMALS, // rows that meet exactly in decimals, but not in doubles
    AWKWARD_FIXED,    // the same, with large fixed variables that cancel
    AWKWARD_BIG_M,    // switches from 1e4 to 1e9
    AWKWARD_SCALES,   // coefficients and bounds of any size
    AWKWARD_LATTICE,  // integer variables without bounds
    AWKWARD_QUADRATIC,
    AWKWARD_KINDS
} Awkward;

char *awkward_model(Awkward kind, int seed);
