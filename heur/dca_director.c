// Deals out the portfolio: every pair (k, lambda) from every starting point.
#include "heur/dca_director.h"

#include "base/tolerances.h"

#include <math.h>

enum { PORTFOLIO_STARTS = 8, SMALL_PROBLEM_STARTS = 64, SMALL_PROBLEM_VARIABLES = 50 };

// The pairs of the paper's Table 1, and then larger ones for larger costs.
static const DcaRun PAIRS[] = {
    {5, 1, 0},   {1, 1, 0},     {5, 5, 0},     {10, 5, 0},     {1, 0.5, 0},
    {1, 0.1, 0}, {0.5, 0.1, 0}, {0.1, 0.1, 0}, {0.1, 0.01, 0}, {0.01, 0.01, 0},
    {20, 5, 0},  {50, 50, 0},   {300, 300, 0}, {1e4, 1e4, 0},
};

typedef struct {
    DcaSettings settings;
    int64_t issued;
    DcaOutcome best;
    bool single;
} Portfolio;

void dca_run_pack(DcaRun run, Bytes *bytes) {
    bytes_put_double(bytes, run.k);
    bytes_put_double(bytes, run.lambda);
    bytes_put_int(bytes, run.start);
}

DcaRun dca_run_unpack(ByteReader *reader) {
    double k = bytes_get_double(reader), lambda = bytes_get_double(reader);
    return (DcaRun){k, lambda, bytes_get_int(reader)};
}

void dca_outcome_pack(const DcaOutcome *outcome, Bytes *bytes) {
    dca_run_pack(outcome->run, bytes);
    bytes_put_double(bytes, outcome->relaxation_bound);
    bytes_put_double(bytes, outcome->value);
    bytes_put_double(bytes, outcome->final_k);
    bytes_put_int(bytes, outcome->iterations);
}

bool dca_is_single(const Settings *settings) {
    return settings->as_published || !isnan(settings->dca.k) || !isnan(settings->dca.lambda);
}

static void *open_portfolio(const Problem *problem, const Settings *settings) {
    Portfolio *portfolio = NEW(Portfolio, 1);
    *portfolio = (Portfolio){
        settings->dca, 0, {{NAN, NAN, 0}, -INFINITY, INFINITY, NAN, 0}, dca_is_single(settings)};
    if (settings->dca.starts < 0)
        portfolio->settings.starts = portfolio->single ? 1
                                     : problem->variables.count <= SMALL_PROBLEM_VARIABLES
                                         ? SMALL_PROBLEM_STARTS
                                         : PORTFOLIO_STARTS;
    return portfolio;
}

static bool plan_runs(void *state, Plan *plan) {
    Portfolio *portfolio = state;
    const DcaSettings *settings = &portfolio->settings;
    int64_t pairs = portfolio->single ? 1 : COUNT_OF(PAIRS);
    while (portfolio->issued < pairs * settings->starts &&
           portfolio->best.relaxation_bound < plan->cutoff &&
           plan->outstanding + plan->report.spawned.count < 2 * plan->ranks) {
        DcaRun run = PAIRS[portfolio->issued % pairs];
        run.k = isnan(settings->k) ? run.k : settings->k;
        run.lambda = isnan(settings->lambda) ? run.lambda : settings->lambda;
        run.start = portfolio->issued++ / pairs;
        Task task = {.bound = portfolio->best.relaxation_bound};
        dca_run_pack(run, &task.payload);
        PUSH(plan->report.spawned, task);
    }
    return false;
}

static void absorb(void *state, ByteReader *note) {
    DcaOutcome *best = &((Portfolio *)state)->best, outcome = {.run = dca_run_unpack(note)};
    outcome.relaxation_bound = best->relaxation_bound =
        fmax(best->relaxation_bound, bytes_get_double(note));
    outcome.value = bytes_get_double(note);
    outcome.final_k = bytes_get_double(note);
    outcome.iterations = bytes_get_int(note);
    if (outcome.value + VERTEX_TOLERANCE * fabs(outcome.value) < best->value ||
        isnan(best->final_k))
        *best = outcome;
}

static double bound(const void *state) {
    return ((const Portfolio *)state)->best.relaxation_bound;
}

// The first four are those of the best run.
static Figures figures(const void *state, const Counters *counters) {
    const DcaOutcome *best = &((const Portfolio *)state)->best;
    return (Figures){{{"k", best->run.k},
                      {"lambda", best->run.lambda},
                      {"iterations", (double)best->iterations},
                      {"final_k", best->final_k},
                      {"runs", (double)counters->of[COUNT_DCA_RUNS]},
                      {"runs_without_point", (double)counters->of[COUNT_DCA_FAILURES]},
                      {"all_iterations", (double)counters->of[COUNT_DCA_ITERATIONS]}}};
}

static void pack(const void *state, Bytes *bytes) {
    const Portfolio *portfolio = state;
    bytes_put_int(bytes, portfolio->issued);
    dca_outcome_pack(&portfolio->best, bytes);
}

static void unpack(void *state, ByteReader *reader) {
    Portfolio *portfolio = state;
    portfolio->issued = bytes_get_int(reader);
    absorb(portfolio, reader);
}

const Director DCA_DIRECTOR = {open_portfolio, plan_runs, absorb, bound,
                               figures,        pack,      unpack, free};
