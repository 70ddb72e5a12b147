// Which engine an LP gets. A pivot costs the tableau time in proportion to all its entries, and the
// sparse engine to the nonzeros and the variables. bench/engines.py shows where they meet.
#include "lp/lp_private.h"
#include "lp/sparse/sparse.h"
#include "lp/tableau.h"

enum {
    ENTRIES_PER_NONZERO = 30, // that the tableau gets through in the same time, from the cache
    SLOWER_FROM_MEMORY = 5,
    USUAL_CACHE_BYTES = 16 << 20,
    FRAMES_IN_CACHE = 16,
    // Up to here the tableau wins at any density, with its cheap ratio tests and cuts.
    SMALL_TABLEAU_ENTRIES = 1 << 16,
    MOST_CACHED_ENTRIES = 1 << 17,
    MOST_TABLEAU_ENTRIES = 1 << 23, // beyond this its frames take too much memory
};

static bool tableau_is_faster(const LpContext *context, int rows, int columns, int64_t nonzeros) {
    double entries = (double)rows * columns;
    double cache = context->cache_bytes > 0 ? context->cache_bytes : USUAL_CACHE_BYTES;
    double cached = clamp(cache / (FRAMES_IN_CACHE * sizeof(double)), SMALL_TABLEAU_ENTRIES,
                          MOST_CACHED_ENTRIES);
    double tableau = entries * clamp(entries / cached, 1, SLOWER_FROM_MEMORY);
    double sparse = ENTRIES_PER_NONZERO * ((double)nonzeros + rows + columns);
    return entries <= SMALL_TABLEAU_ENTRIES ||
           (entries <= MOST_TABLEAU_ENTRIES && tableau <= sparse);
}

const EngineOperations *engine_choose(const LpContext *context, int rows, int columns,
                                      int64_t nonzeros) {
    if (context->engine == ENGINE_GLPK)
        return &GLPK_OPERATIONS;
    bool tableau = context->engine == ENGINE_AUTO
                       ? tableau_is_faster(context, rows, columns, nonzeros)
                       : context->engine == ENGINE_TABLEAU;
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
