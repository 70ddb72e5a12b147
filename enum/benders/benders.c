// A Benders subproblem: the bilevel program with the leader's integer variables fixed. Its value is
// neither convex nor continuous in them, so linear cuts come from its relaxation, which is convex.
#include "base/numeric.h"
#include "enum/benders/master.h"
#include "enum/tree/search.h"
#include "follower/penalty_cut.h"
#include "formulation/choice.h"
#include "formulation/kkt/formulation.h"
#include "relaxation/curves.h"
#include "task/scope.h"

enum { TANGENT_ROUNDS = 20, MOST_FAILURES = 2, WIDENING_NODES = 30, WIDENING_FACTOR = 4 };

// A subproblem that is handed back gets no wider exclusion, so its budget must not shrink with the
// rank count.
enum { SUBPROBLEM_NODES = 20000 };

typedef struct {
    Search *search;
    double shaved_for;      // the cutoff
    PenaltyCuts *penalties; // or NULL
} Benders;

// Tangents hold everywhere, and the root's secants wherever the incumbent can be beaten. So the
// proof holds for every z that matters.
static LpStatus solve_relaxation(Relaxation *relaxation, const double *values) {
    for (int n = 0; n < relaxation->integers.count; n++) {
        int j = relaxation->integers.at[n];
        lp_tighten(relaxation->lp, j, values[n] / relaxation->unit[j],
                   values[n] / relaxation->unit[j]);
    }
    LpStatus status = relaxation_solve(relaxation, INFINITY);
    for (int round = 0;
         relaxation->curves.count && round < TANGENT_ROUNDS && has_point(status) &&
         (relaxation->on_ray ? curves_cut_ray(relaxation) : curves_cut_point(relaxation));
         round++)
        status = relaxation_solve(relaxation, INFINITY);
    return status;
}

static void note_cut(Relaxation *relaxation, const double *values, CutKind kind, LpProof proof) {
    int count = relaxation->integers.count;
    double *slopes = NEW(double, count), largest = proof.value;
    for (int n = 0; n < count; n++) {
        slopes[n] =
            proof.slopes[relaxation->integers.at[n]] / relaxation->unit[relaxation->integers.at[n]];
        largest = greater(largest, fabs(slopes[n]));
    }
    double unit = kind == CUT_OPTIMALITY ? relaxation->cost_unit : 1 / largest;
    double value = kind == CUT_OPTIMALITY ? relaxation_leader_bound(relaxation, proof.value)
                                          : proof.value * unit;
    for (int n = 0; n < count; n++) {
        slopes[n] *= unit;
        value -= slopes[n] * values[n] + PROOF_ROUNDING * fabs(slopes[n] * values[n]);
    }
    benders_pack_cut(&relaxation->host->report.note, kind, value, slopes, count);
    free(slopes);
}

// Returns what the cut proves at these values.
static double derive_cut(Relaxation *relaxation, const double *values) {
    lp_push(relaxation->lp);
    LpStatus status = solve_relaxation(relaxation, values);
    LpProof proof = lp_proof(relaxation->lp);
    if ((status == LP_OPTIMAL || status == LP_INFEASIBLE) && isfinite(proof.value))
        note_cut(relaxation, values, status == LP_OPTIMAL ? CUT_OPTIMALITY : CUT_FEASIBILITY,
                 proof);
    lp_pop(relaxation->lp);
    return status == LP_INFEASIBLE ? INFINITY : relaxation_leader_bound(relaxation, proof.value);
}

// The same; not finite if the follower has no response there.
static double derive_penalty_cut(const Benders *benders, const double *values) {
    const Relaxation *relaxation = benders->search->relaxation;
    const Indices *integers = &relaxation->integers;
    int variables = relaxation->problem->variables.count;
    double *x = NEW(double, 2 * variables + integers->count), *by_variable = x + variables,
           *slopes = by_variable + variables;
    for (int n = 0; n < integers->count; n++)
        x[integers->at[n]] = values[n];
    double value = penalty_cut(benders->penalties, x, by_variable), proven = value;
    for (int n = 0; n < integers->count; n++) {
        slopes[n] = by_variable[integers->at[n]];
        value -= slopes[n] * values[n] + SUM_ROUNDING * fabs(slopes[n]);
    }
    if (isfinite(value))
        benders_pack_cut(&relaxation->host->report.note, CUT_OPTIMALITY, value, slopes,
                         integers->count);
    free(x);
    return proven;
}

static Task box_task(const Relaxation *relaxation, const double *lower, const double *upper,
                     double bound) {
    Path path = {0};
    for (int n = 0; n < relaxation->integers.count; n++) {
        PUSH(path, (Decision){DECIDE_AT_LEAST, relaxation->integers.at[n], lower[n]});
        PUSH(path, (Decision){DECIDE_AT_MOST, relaxation->integers.at[n], upper[n]});
    }
    Task task = {bound, path_pack(&path, relaxation), 0};
    free(path.at);
    return task;
}

// Lets variables first..end range over their bounds, or with `values` fixes them again.
static void set_ranges(const Relaxation *relaxation, double *box, int first, int end,
                       const double *values) {
    for (int n = first; n < end; n++) {
        const Variable *variable = &relaxation->problem->variables.at[relaxation->integers.at[n]];
        box[n] = values ? values[n] : variable->lower - 1;
        box[relaxation->integers.count + n] = values ? values[n] : variable->upper + 1;
    }
}

// The logic-based cut. Where the relaxation is weak only the bilevel proof excludes anything, so
// that proof is tried again with more and more variables freed, while it stays about as cheap.
// The last variables go first, as they are the ones that the master's boxes leave free.
static bool widen_exclusion(Search *search, const double *values, int64_t nodes) {
    Relaxation *relaxation = search->relaxation;
    int count = relaxation->integers.count, freed = 0;
    double *box = NEW(double, 2 * count);
    set_ranges(relaxation, box, 0, count, values);
    for (int end = count, step = 2, failures = 0;
         end > 0 && failures < MOST_FAILURES &&
         relaxation->host->poll(relaxation->host) == ORDER_CONTINUE;) {
        int first = step < end ? end - step : 0;
        set_ranges(relaxation, box, first, end, NULL);
        Task task = box_task(relaxation, box, box + count, -INFINITY);
        bool proven = search_try(search, &task, WIDENING_NODES + WIDENING_FACTOR * nodes);
        free(task.payload.data);
        host_count(relaxation->host, (Counter)COUNT_WIDENINGS);
        if (!proven)
            set_ranges(relaxation, box, first, end, values);
        freed += proven;
        failures += !proven;
        end = proven ? first : end;
        step = proven ? 2 * step : (step + 1) / 2;
    }
    if (freed)
        benders_pack_cut(&relaxation->host->report.note, CUT_EXCLUSION, 0, box, 2 * count);
    free(box);
    return freed;
}

static void run(void *state, const Task *task) {
    Benders *benders = state;
    Search *search = benders->search;
    Relaxation *relaxation = search->relaxation;
    if (task->tier != SUBPROBLEM_TIER) {
        search_run(search, task);
        return;
    }
    ByteReader reader = bytes_reader(&task->payload);
    double *values = bytes_get_doubles(&reader, relaxation->integers.count);
    search_prepare(search);
    if (relaxation->integers.count && relaxation->curves.count &&
        relaxation->host->cutoff < benders->shaved_for) {
        benders->shaved_for = relaxation->host->cutoff;
        curves_shave(relaxation);
    }
    TaskHost *host = relaxation->host;
    double proven = benders->penalties ? derive_penalty_cut(benders, values) : NAN;
    bool penalised = isfinite(proven);
    if (relaxation->integers.count && !penalised)
        proven = derive_cut(relaxation, values);
    Task subtree = box_task(relaxation, values, values, task->bound);
    int64_t before = search->nodes;
    bool widened = search_run(search, &subtree) && !penalised && !search->settings->as_published &&
                   widen_exclusion(search, values, search->nodes - before);
    if (!widened && proven < host->cutoff)
        host_count(host, (Counter)COUNT_POINT_EXCLUSIONS);
    benders_pack_cut(&host->report.note, SUBPROBLEM_ENDED, 0, values, relaxation->integers.count);
    free(subtree.payload.data);
    free(values);
}

static void *open_benders(const Problem *problem, const Settings *settings, TaskHost *host) {
    Benders *benders = NEW(Benders, 1);
    Formulation formulation = settings->formulation == FORMULATION_RESPONSE
                                  ? formulation_open(problem, settings, host)
                                  : kkt_formulation(problem, settings, host, false);
    *benders = (Benders){search_new(formulation, settings), INFINITY,
                         settings->as_published ? NULL : penalty_cuts_new(problem, settings, host)};
    return benders;
}

static void close_benders(void *state) {
    search_free(((Benders *)state)->search);
    penalty_cuts_free(((Benders *)state)->penalties);
    free(state);
}

static bool accepts(const Problem *problem, const Settings *settings, Error *error) {
    (void)settings;
    return scope_admits((Scope){METHOD_BENDERS, TAKES_QUADRATIC, BOUNDED_INTEGERS}, problem, error);
}

static Departures departures(const Problem *problem, const Settings *settings) {
    Departures list = {0};
    bool decomposes = problem_size(problem).integers;
    TaskHost host = idle_host();
    PenaltyCuts *penalties = decomposes ? penalty_cuts_new(problem, settings, &host) : NULL;
    departures_add(&list, "no-decomposition", !decomposes);
    departures_add(&list, "wider-exclusions", decomposes);
    departures_add(&list, "subproblems-side-by-side", decomposes);
    departures_add(&list, "response-formulation", settings->formulation == FORMULATION_RESPONSE);
    departures_add(&list, "penalty-cuts", penalties != NULL);
    penalty_cuts_free(penalties);
    return list;
}

const Method BENDERS_METHOD = {.choice = METHOD_BENDERS,
                               .accepts = accepts,
                               .departures = departures,
                               .director = &BENDERS_DIRECTOR,
                               .learns = true,
                               .least_budget = SUBPROBLEM_NODES,
                               .open = open_benders,
                               .run = run,
                               .close = close_benders};
