#include "follower/oracle.h"

#include "base/hash.h"
#include "base/numeric.h"

#include <math.h>
#include <string.h>

enum { CACHE_PLACES = 1 << 12, CHECKS_PER_TRY = 20 };

void oracle_init(Oracle *oracle, const Structure *structure, const Settings *settings,
                 TaskHost *host) {
    int variables = structure->problem->variables.count;
    *oracle = (Oracle){.structure = structure,
                       .host = host,
                       .point = NEW(double, variables),
                       .ray = NEW(double, variables),
                       .cache = NEW(Remembered, CACHE_PLACES)};
    response_init(&oracle->response, structure, settings, host);
}

void oracle_free(Oracle *oracle) {
    response_free(&oracle->response);
    free(oracle->point);
    free(oracle->ray);
    free(oracle->cache);
}

static bool is_given(const Structure *structure, int j) {
    return structure->problem->variables.at[j].integer || structure->links[j];
}

bool oracle_admits(const Oracle *oracle, const double *x) {
    const Structure *structure = oracle->structure;
    for (int r = 0; r < structure->leader_rows.count; r++) {
        const Row *row = &structure->problem->rows.at[structure->leader_rows.at[r]];
        double activity = 0, magnitude = 1;
        for (int t = 0; t < row->terms.count; t++) {
            Term term = row->terms.at[t];
            activity +=
                is_given(structure, term.variable) ? term.coefficient * x[term.variable] : NAN;
            magnitude += fabs(term.coefficient * x[term.variable]);
        }
        if (greater(row->lower - activity, activity - row->upper) > LP_FEASIBILITY * magnitude)
            return false;
    }
    return true;
}

Choice oracle_choose(Oracle *oracle, const double *x, double cutoff) {
    TaskHost *host = oracle->host;
    const Problem *problem = oracle->structure->problem;
    memcpy(oracle->point, x, (size_t)problem->variables.count * sizeof(double));
    Choice choice = response_choose(&oracle->response, true, cutoff, oracle->point, oracle->ray);
    bool unbounded = choice.status == LP_UNBOUNDED;
    bool promising = choice.bound < host->incumbent || problem->objective.nonlinear.count;
    if ((choice.status == LP_OPTIMAL || unbounded) && promising && oracle_admits(oracle, x) &&
        !(unbounded && host->offer(host, oracle->point, oracle->ray)))
        host->offer(host, oracle->point, NULL);
    return choice;
}

static uint64_t key_of(const Structure *structure, const double *x) {
    uint64_t key = 1;
    for (int j = 0; j < structure->problem->variables.count; j++)
        if (x[j] != 0 && is_given(structure, j))
            key = key * 0x9e3779b97f4a7c15 +
                  hash_bytes(&j, sizeof j) * (hash_bytes(&x[j], sizeof x[j]) | 1);
    return key | 1;
}

// Only an x that can no longer beat the incumbent is remembered, so none is kept from being
// offered.
double oracle_value(Oracle *oracle, const double *x, double cutoff) {
    uint64_t key = key_of(oracle->structure, x);
    Remembered *place = &oracle->cache[(key >> 20) % CACHE_PLACES];
    if (place->key == key)
        return place->value;
    LpStatus status = response_solve(&oracle->response, x, x);
    if (status == LP_INTERRUPTED)
        return INFINITY;
    bool linear = !oracle->structure->problem->objective.nonlinear.count;
    double value = status == LP_OPTIMAL ? oracle_choose(oracle, x, linear ? cutoff : INFINITY).bound
                                        : INFINITY;
    if (value >= oracle->host->cutoff)
        *place = (Remembered){key, value};
    return value;
}

typedef struct {
    Oracle *oracle;
    double *x, value;
    int64_t tries, checks; // that are left
} Descent;

static bool may_move(const Descent *descent, int j, double step) {
    const Structure *structure = descent->oracle->structure;
    double value = descent->x[j] + step;
    return structure->problem->variables.at[j].integer && value >= structure->lower[j] &&
           value <= structure->upper[j];
}

static bool goes_on(const Descent *descent) {
    return descent->tries > 0 && descent->checks > 0;
}

static bool gains(Descent *descent) {
    Oracle *oracle = descent->oracle;
    descent->checks--;
    if (!oracle_admits(oracle, descent->x))
        return false;
    descent->tries = host_interrupted(oracle->host) ? 0 : descent->tries - 1;
    double value = oracle_value(oracle, descent->x, descent->value);
    bool better = value < descent->value - LEAST_DESCENT * (1 + fabs(value));
    descent->value = better ? value : descent->value;
    return better;
}

// With `partnered`, together with the opposite step of each other variable in turn.
static bool try_step(Descent *descent, int j, double step, bool partnered) {
    const Indices *linking = &descent->oracle->structure->linking;
    if (!may_move(descent, j, step))
        return false;
    descent->x[j] += step;
    bool gained = !partnered && gains(descent);
    for (int n = 0; partnered && !gained && n < linking->count && goes_on(descent); n++) {
        int k = linking->at[n];
        if (k == j || !may_move(descent, k, -step))
            continue;
        descent->x[k] -= step;
        gained = gains(descent);
        descent->x[k] += gained ? 0 : step;
    }
    descent->x[j] -= gained ? 0 : step;
    return gained;
}

static bool sweep(Descent *descent, bool partnered) {
    const Indices *linking = &descent->oracle->structure->linking;
    bool gained = false;
    for (int n = 0; n < linking->count && goes_on(descent); n++)
        gained |= try_step(descent, linking->at[n], -1, partnered) ||
                  (!partnered && try_step(descent, linking->at[n], 1, false));
    return gained;
}

int64_t oracle_descend(Oracle *oracle, double *x, int64_t effort) {
    Descent descent = {oracle, x,
                       oracle_admits(oracle, x) ? oracle_value(oracle, x, INFINITY) : INFINITY,
                       effort, CHECKS_PER_TRY * effort};
    while (sweep(&descent, false) || sweep(&descent, true))
        continue;
    return effort - descent.tries;
}
