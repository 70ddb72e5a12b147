// GLPK's simplex method as an engine. Private to this folder.
#pragma once

#include "lp/engine.h"

typedef struct Glpk Glpk;

// Each is slower and more forgiving than the one before.
typedef enum {
    STRATEGY_WARM,
    STRATEGY_COLD,
    STRATEGY_LOOSE,
    STRATEGY_EXACT,
    STRATEGY_COUNT
} GlpkStrategy;

extern const EngineOperations GLPK_OPERATIONS;

void glpk_set_strategy(Glpk *glpk, GlpkStrategy strategy);
