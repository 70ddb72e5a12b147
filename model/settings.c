#include "model/settings.h"

#include <math.h>

// Double-precision LPs cannot close a smaller gap.
static const double SMALLEST_GAP = 1e-9;

#define FIELD(name) offsetof(Settings, name)

// clang-format off
const Option SETTINGS_OPTIONS[] = {
    {"method", OPTION_CHOICE, FIELD(method), "auto|bnb",
     "the algorithm (default auto)", 0, 0},
    {"time-limit", OPTION_REAL, FIELD(time_limit), "S",
     "stop after S seconds with the best point and bound", 0, INFINITY},
    {"node-limit", OPTION_INTEGER, FIELD(node_limit), "N",
     "stop after N nodes", 0, INFINITY},
    {"gap", OPTION_REAL, FIELD(gap), "REL",
     "optimal means within REL * max(1, |value|) of the bound (default 1e-6)", 0, 1},
    {"seed", OPTION_INTEGER, FIELD(seed), "N",
     "for a method's random choices (default 1)", 0, INFINITY},
    {"lp", OPTION_CHOICE, FIELD(engine), "auto|tableau|glpk",
     "the LP engine for nodes (default auto: by size)", 0, 0},
    {"simd", OPTION_CHOICE, FIELD(simd), "auto|avx512|avx2|portable",
     "the widest instructions that the tableau may use (default auto)", 0, 0},
    {0},
};
// clang-format on

Settings settings_default(void) {
    return (Settings){.gap = 1e-6, .time_limit = INFINITY, .node_limit = INT64_MAX, .seed = 1};
}

double settings_cutoff(const Settings *settings, double value) {
    if (isinf(value))
        return value;
    return value - fmax(settings->gap, SMALLEST_GAP) * fmax(1, fabs(value));
}
