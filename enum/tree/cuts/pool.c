#include "enum/tree/cuts/pool.h"

#include "base/tolerances_milp.h"

enum { LONGEST_IDLE = 10 };
static const double MOST_PARALLEL = 0.9; // as a cosine
static const double LENGTH_POWER = 0.3;

void cut_pool_free(CutPool *pool) {
    for (int c = 0; c < pool->count; c++)
        free(pool->at[c].terms.at);
    free(pool->at);
    *pool = (CutPool){0};
}

void cut_pool_add(CutPool *pool, const TermList *terms, double limit) {
    double squares = 0;
    for (int t = 0; t < terms->count; t++)
        squares += terms->at[t].coefficient * terms->at[t].coefficient;
    TermList copy = {COPY(Term, terms->at, terms->count), terms->count, terms->count};
    PUSH(*pool, (Cut){.terms = copy, .limit = limit, .norm = sqrt(squares)});
}

static void measure(CutPool *pool, const double *values) {
    int kept = 0;
    for (int c = 0; c < pool->count; c++) {
        Cut cut = pool->at[c];
        cut.efficacy = (terms_value(&cut.terms, values) - cut.limit) / cut.norm;
        cut.idle = cut.efficacy > -NEAR_BOUND ? 0 : cut.idle + 1;
        if (cut.idle > LONGEST_IDLE)
            free(cut.terms.at);
        else
            pool->at[kept++] = cut;
    }
    pool->count = kept;
}

// A long cut slows every pivot after it.
static double merit(const Cut *cut) {
    return cut->efficacy < CUT_LEAST_EFFICACY ? 0
                                              : cut->efficacy / pow(cut->terms.count, LENGTH_POWER);
}

static int by_merit(const void *a, const void *b) {
    double first = merit(a), second = merit(b);
    return (first < second) - (first > second);
}

static bool is_parallel(const Cut *cut, const Cut *const *chosen, int count, double *dense) {
    bool parallel = false;
    for (int t = 0; t < cut->terms.count; t++)
        dense[cut->terms.at[t].variable] = cut->terms.at[t].coefficient;
    for (int c = 0; c < count && !parallel; c++)
        parallel =
            terms_value(&chosen[c]->terms, dense) > MOST_PARALLEL * cut->norm * chosen[c]->norm;
    for (int t = 0; t < cut->terms.count; t++)
        dense[cut->terms.at[t].variable] = 0;
    return parallel;
}

int cut_pool_apply(CutPool *pool, Relaxation *relaxation, int most) {
    measure(pool, lp_values(relaxation->lp));
    if (!pool->count)
        return 0;
    qsort(pool->at, (size_t)pool->count, sizeof(Cut), by_merit);
    const Cut **chosen = NEW(const Cut *, most);
    LpRow *rows = NEW(LpRow, most);
    double *dense = NEW(double, relaxation->columns);
    int count = 0;
    for (int c = 0; c < pool->count && count < most && merit(&pool->at[c]) > 0; c++) {
        const Cut *cut = &pool->at[c];
        if (is_parallel(cut, chosen, count, dense))
            continue;
        rows[count] = (LpRow){-INFINITY, cut->limit, cut->terms};
        chosen[count++] = cut;
    }
    relaxation_add_cuts(relaxation, rows, count);
    free(chosen);
    free(rows);
    free(dense);
    return count;
}
