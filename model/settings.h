// What the user may choose about a run.
#pragma once

#include "base/option.h"

#include <stdint.h>

typedef enum { METHOD_AUTO, METHOD_BNB } MethodChoice;
typedef enum { ENGINE_AUTO, ENGINE_TABLEAU, ENGINE_GLPK } Engine;
// The widest instructions allowed; a processor without them uses the next narrower.
typedef enum { SIMD_AUTO, SIMD_AVX512, SIMD_AVX2, SIMD_PORTABLE } Simd;

typedef struct {
    MethodChoice method;
    Engine engine;
    Simd simd;
    double gap;
    double time_limit;
    int64_t node_limit;
    int64_t seed;
} Settings;

extern const Option SETTINGS_OPTIONS[];

Settings settings_default(void);

// A minimised objective's lower bound from which nothing can beat `value` by more than the gap.
double settings_cutoff(const Settings *settings, double value);
