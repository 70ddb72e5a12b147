// A Benders subproblem: the bilevel program with the leader's integer variables fixed. Its value is
// neither convex nor continuous in them, so linear cuts come from its relaxation, which is convex.
#include "base/numeric.h"
#include "enum/benders/master.h"
#include "enum/methods.h"
#include "enum/tree/search.h"
#include "relaxation/curves.h"
#include "task/scope.h"

enum { TANGENT_ROUNDS = 20, MOST_FAILURES = 2, WIDENING_NODES = 30, WIDENING_FACTOR = 4 };

// Tangents hold everywhere, and the root's secants wherever the incumbent can be beaten. So the
// proof holds for every z that matters.
static LpStatus solve_relaxation(Kkt *kkt, const double *values) {
    for (int n = 0; n < kkt->integers.count; n++) {
        int j = kkt->integers.at[n];
        lp_tighten(kkt->lp[PRIMAL], j, values[n] / kkt->unit[PRIMAL][j],
                   values[n] / kkt->unit[PRIMAL][j]);
    }
    LpStatus status = kkt_solve_primal(kkt, INFINITY);
    for (int round = 0; kkt->curves.count && round < TANGENT_ROUNDS && has_point(status) &&
                        (kkt->on_ray ? curves_cut_ray(kkt) : curves_cut_point(kkt));
         round++)
        status = kkt_solve_primal(kkt, INFINITY);
    return status;
}

static void note_cut(Kkt *kkt, const double *values, CutKind kind, LpProof proof) {
    int count = kkt->integers.count;
    double *slopes = NEW(double, count), largest = proof.value;
    for (int n = 0; n < count; n++) {
        slopes[n] = proof.slopes[kkt->integers.at[n]] / kkt->unit[PRIMAL][kkt->integers.at[n]];
        largest = greater(largest, fabs(slopes[n]));
    }
    double unit = kind == CUT_OPTIMALITY ? kkt->cost_unit : 1 / largest;
    double value = kind == CUT_OPTIMALITY ? kkt_leader_bound(kkt, proof.value) : proof.value * unit;
    for (int n = 0; n < count; n++) {
        slopes[n] *= unit;
        value -= slopes[n] * values[n] + 1e-13 * fabs(slopes[n] * values[n]);
    }
    benders_pack_cut(&kkt->host->report.note, kind, value, slopes, count);
    free(slopes);
}

static void derive_cut(Kkt *kkt, const double *values) {
    lp_push(kkt->lp[PRIMAL]);
    LpStatus status = solve_relaxation(kkt, values);
    LpProof proof = lp_proof(kkt->lp[PRIMAL]);
    if ((status == LP_OPTIMAL || status == LP_INFEASIBLE) && isfinite(proof.value))
        note_cut(kkt, values, status == LP_OPTIMAL ? CUT_OPTIMALITY : CUT_FEASIBILITY, proof);
    lp_pop(kkt->lp[PRIMAL]);
}

static Task box_task(const Kkt *kkt, const double *lower, const double *upper, double bound) {
    Path path = {0};
    for (int n = 0; n < kkt->integers.count; n++) {
        PUSH(path, (Decision){DECIDE_AT_LEAST, kkt->integers.at[n], lower[n]});
        PUSH(path, (Decision){DECIDE_AT_MOST, kkt->integers.at[n], upper[n]});
    }
    Task task = {bound, path_pack(&path, kkt), 0};
    free(path.at);
    return task;
}

// Lets variables first..end range over their bounds, or with `values` fixes them again.
static void set_ranges(const Kkt *kkt, double *box, int first, int end, const double *values) {
    for (int n = first; n < end; n++) {
        const Variable *variable = &kkt->problem->variables.at[kkt->integers.at[n]];
        box[n] = values ? values[n] : variable->lower - 1;
        box[kkt->integers.count + n] = values ? values[n] : variable->upper + 1;
    }
}

// The logic-based cut. Where the relaxation is weak only the bilevel proof excludes anything, so
// that proof is tried again with more and more variables freed, while it stays about as cheap.
// The last variables go first, as they are the ones that the master's boxes leave free.
static void widen_exclusion(Search *search, const double *values, int64_t nodes) {
    Kkt *kkt = &search->tree.kkt;
    int count = kkt->integers.count, freed = 0;
    double *box = NEW(double, 2 * count);
    set_ranges(kkt, box, 0, count, values);
    for (int end = count, step = 2, failures = 0;
         end > 0 && failures < MOST_FAILURES && kkt->host->poll(kkt->host) == ORDER_CONTINUE;) {
        int first = step < end ? end - step : 0;
        set_ranges(kkt, box, first, end, NULL);
        Task task = box_task(kkt, box, box + count, -INFINITY);
        bool proven = search_try(search, &task, WIDENING_NODES + WIDENING_FACTOR * nodes);
        free(task.payload.data);
        kkt_count(kkt, (Counter)COUNT_WIDENINGS);
        if (!proven)
            set_ranges(kkt, box, first, end, values);
        freed += proven;
        failures += !proven;
        end = proven ? first : end;
        step = proven ? 2 * step : (step + 1) / 2;
    }
    if (freed)
        benders_pack_cut(&kkt->host->report.note, CUT_EXCLUSION, 0, box, 2 * count);
    free(box);
}

static void run(void *state, const Task *task) {
    Search *search = state;
    Kkt *kkt = &search->tree.kkt;
    if (task->tier != SUBPROBLEM_TIER) {
        search_run(search, task);
        return;
    }
    ByteReader reader = bytes_reader(&task->payload);
    double *values = bytes_get_doubles(&reader, kkt->integers.count);
    search_prepare(search);
    if (kkt->integers.count && kkt->curves.count && kkt->host->cutoff < search->last_cutoff) {
        search->last_cutoff = kkt->host->cutoff;
        curves_shave(kkt);
    }
    if (kkt->integers.count)
        derive_cut(kkt, values);
    Task subtree = box_task(kkt, values, values, task->bound);
    int64_t before = search->nodes;
    if (search_run(search, &subtree))
        widen_exclusion(search, values, search->nodes - before);
    free(subtree.payload.data);
    free(values);
}

static bool accepts(const Problem *problem, const Settings *settings, Error *error) {
    (void)settings;
    return scope_admits((Scope){"benders", TAKES_QUADRATIC, BOUNDED_INTEGERS}, problem, error);
}

const Method BENDERS_METHOD = {.name = "benders",
                               .accepts = accepts,
                               .director = &BENDERS_DIRECTOR,
                               .learns = true,
                               .open = search_open,
                               .run = run,
                               .close = search_close};
