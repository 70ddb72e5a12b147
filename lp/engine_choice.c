// Which engine an LP gets.
#include "lp/lp_private.h"
#include "lp/sparse/sparse.h"
#include "lp/tableau.h"

enum {
    // A sparse LP is faster in factors once a few frames no longer fit the cache. A dense one is
    // not,
    // but above the last size its frames take too much memory.
    USUAL_CACHE_BYTES = 16 << 20,
    FRAMES_IN_CACHE = 4,
    LEAST_SPARSE_ENTRIES = 1 << 18,
    MOST_SPARSE_ENTRIES = 1 << 19,
    DENSE_TABLEAU_ENTRIES = 1 << 23,
    DENSE_FROM_ONE_IN = 20,
};

const EngineOperations *engine_choose(const LpContext *context, int rows, int columns,
                                      int64_t nonzeros) {
    double entries = (double)rows * columns,
           cache = context->cache_bytes > 0 ? context->cache_bytes : USUAL_CACHE_BYTES;
    bool dense = (double)nonzeros * DENSE_FROM_ONE_IN > entries;
    double limit = dense ? DENSE_TABLEAU_ENTRIES
                         : clamp(cache / (FRAMES_IN_CACHE * sizeof(double)), LEAST_SPARSE_ENTRIES,
                                 MOST_SPARSE_ENTRIES);
    bool tableau =
        context->engine == ENGINE_TABLEAU || (context->engine == ENGINE_AUTO && entries <= limit);
    if (context->engine == ENGINE_GLPK)
        return &GLPK_OPERATIONS;
    return tableau ? &TABLEAU_OPERATIONS : &SPARSE_OPERATIONS;
}

const char *lp_engine_name(const Settings *settings, int rows, int columns, int64_t nonzeros) {
    LpContext context = lp_context(settings, NULL);
    const EngineOperations *engine = engine_choose(&context, rows, columns, nonzeros);
    if (engine == &SPARSE_OPERATIONS)
        return "sparse simplex";
    return engine == &TABLEAU_OPERATIONS ? kernel_choose(settings->simd)->name : "GLPK";
}

bool lp_has_tableau(const Lp *lp) {
    return lp->main.operations == &TABLEAU_OPERATIONS;
}
