// DCA minimises F + k * the sum over pairs of min(slack, multiplier). Each iteration replaces every
// minimum by its smaller side and solves the LP, which falls into the two blocks. All sizes here
// are in the problem's own units, so that k means what it does in the paper.
#include "base/numeric.h"
#include "base/random.h"
#include "formulation/kkt/solve.h"
#include "heur/dca_director.h"
#include "task/scope.h"

#include <string.h>

enum { MOST_START_ITERATIONS = 30 };

typedef struct {
    Kkt whole, follower_only; // the second lacks the leader's rows, for the starting point (17)
    bool has_leader_rows, prepared;
    double relaxation_bound;
    const Settings *settings;
    double *theta;   // by pair: the slack's weight; the multiplier has the rest
    int8_t *at_zero; // as published, by LP variable: the side of the bound that it is on, or 0
    double *aim;     // the weights kept from a stall until the follower is optimal again
    int size;
    double *iterate, *last; // z: the variables, then each pair's slack and multiplier
} Dca;

static double unit_of(const Kkt *kkt, int pair, Block block) {
    return kkt->unit[block][kkt->pairs.at[pair].slack[block].variable];
}

// Problem (14), for F * leader_weight + k * the linearised penalty.
static bool solve_linearised(Dca *dca, Kkt *kkt, double leader_weight, double k) {
    const LpData *data = lp_data(kkt->lp[PRIMAL]);
    for (int j = 0; j < data->columns.count; j++)
        kkt_costs(kkt, PRIMAL)[j] = leader_weight * data->columns.at[j].cost;
    for (int p = 0; p < kkt->pairs.count; p++) {
        const Slack *slack = kkt->pairs.at[p].slack;
        kkt_costs(kkt, PRIMAL)[slack[PRIMAL].variable] += slack[PRIMAL].side * k * dca->theta[p] *
                                                          unit_of(kkt, p, PRIMAL) /
                                                          kkt->primal.cost_unit;
        kkt_costs(kkt, DUAL)[slack[DUAL].variable] =
            slack[DUAL].side * (1 - dca->theta[p]) * unit_of(kkt, p, DUAL);
    }
    for (int v = 0; dca->at_zero && v < lp_variables(kkt->lp[PRIMAL]); v++)
        kkt_costs(kkt, PRIMAL)[v] += dca->at_zero[v] * k * dca->settings->dca.gamma *
                                     kkt->unit[PRIMAL][v] / kkt->primal.cost_unit;
    lp_set_costs(kkt->lp[DUAL], kkt_costs(kkt, DUAL));
    if (!has_point(relaxation_solve_for_costs(&kkt->primal)) ||
        lp_solve(kkt->lp[DUAL], INFINITY) != LP_OPTIMAL)
        return false;
    kkt_measure_solution(kkt);
    return true;
}

// The sum in (13) runs over all of z. Where the matrix D has a row of zeros, a variable at 0 is a
// tie.
static void find_zeros(Dca *dca, const Kkt *kkt) {
    const Lp *lp = kkt->lp[PRIMAL];
    memset(dca->at_zero, 0, (size_t)lp_variables(dca->whole.lp[PRIMAL]));
    for (int v = 0; v < lp_variables(lp); v++)
        dca->at_zero[v] = (int8_t)((lp_values(lp)[v] - lp_lower(lp)[v] <= LP_FEASIBILITY) -
                                   (lp_upper(lp)[v] - lp_values(lp)[v] <= LP_FEASIBILITY));
}

// Reads z off the blocks, takes the subgradient (13) there, and returns step 6's relative change.
static double advance(Dca *dca, Kkt *kkt) {
    int variables = kkt->problem->variables.count;
    double *z = dca->iterate, change = 0, length = 0;
    memcpy(dca->last, z, (size_t)dca->size * sizeof(double));
    relaxation_read_point(&kkt->primal);
    memcpy(z, kkt->primal.point, (size_t)variables * sizeof(double));
    for (int p = 0; p < kkt->pairs.count; p++) {
        double slack = z[variables + 2 * p] = kkt->slacks[p] * unit_of(kkt, p, PRIMAL);
        double multiplier = z[variables + 2 * p + 1] =
            greater(kkt_multiplier(kkt, p), 0) * unit_of(kkt, p, DUAL);
        bool tie = fabs(slack - multiplier) <= LP_FEASIBILITY * (1 + slack);
        // Along a ray only a penalty on the slack can make the LP bounded.
        bool penalise_slack =
            slack < multiplier || (kkt->primal.on_ray && multiplier > LP_FEASIBILITY);
        dca->theta[p] = tie ? dca->settings->dca.gamma : penalise_slack;
    }
    if (dca->at_zero)
        find_zeros(dca, kkt);
    for (int i = 0; i < dca->size; i++) {
        change += (z[i] - dca->last[i]) * (z[i] - dca->last[i]);
        length += dca->last[i] * dca->last[i];
    }
    return sqrt(change) / (sqrt(length) + 1);
}

// Puts the whole penalty on the slacks that the follower's multipliers at this x want to be 0.
static void aim_at_response(Dca *dca, Kkt *kkt) {
    if (kkt_solve_dual(kkt) != LP_OPTIMAL)
        return;
    for (int p = 0; p < kkt->pairs.count; p++)
        dca->theta[p] = kkt_multiplier(kkt, p) > LP_FEASIBILITY;
}

// The subgradient at the first guess. The paper names none for (17), so it is z = 0, where every
// pair ties; as published, other seeds and later starts guess at random.
static void guess(Dca *dca, int64_t start) {
    const Settings *settings = dca->settings;
    Random random = {(uint64_t)settings->seed * 0x9e3779b9U + (uint64_t)start};
    bool at_zero = !start && (!settings->as_published || settings->seed == 1);
    for (int p = 0; p < dca->whole.pairs.count; p++)
        dca->theta[p] = at_zero                  ? settings->dca.gamma
                        : settings->as_published ? random_unit(&random) < 0.5
                                                 : (start > 1) * pow(random_unit(&random), 4);
    if (dca->at_zero)
        memset(dca->at_zero, 0, (size_t)lp_variables(dca->whole.lp[PRIMAL]));
}

// Problem (17): DCA on the penalty alone. The portfolio's start 1 is the follower's response to the
// relaxation's x instead, and the later ones its response to a random vertex.
static void find_start(Dca *dca, int64_t number) {
    int64_t start = dca->settings->as_published ? 0 : number;
    Kkt *kkt = dca->has_leader_rows && !start ? &dca->follower_only : &dca->whole;
    guess(dca, number);
    memset(dca->iterate, 0, (size_t)dca->size * sizeof(double));
    kkt_push(kkt);
    for (int iteration = 0; iteration < MOST_START_ITERATIONS &&
                            solve_linearised(dca, kkt, start == 1, kkt->primal.cost_unit);
         iteration++) {
        double change = advance(dca, kkt);
        if (start)
            aim_at_response(dca, kkt);
        if (start || change <= dca->settings->dca.epsilon ||
            kkt_is_complementary(kkt, LP_FEASIBILITY))
            break;
    }
    kkt_pop(kkt);
}

// At such a critical point the penalty lies on multipliers alone, and no k will ever move it.
static bool is_beyond_penalty(const Dca *dca, const Kkt *kkt) {
    for (int p = 0; p < kkt->pairs.count; p++)
        if (dca->theta[p] > 0 && kkt->slacks[p] > LP_FEASIBILITY)
            return false;
    return true;
}

// Steps 4 and 5. If the follower is optimal, the dual block is left at its multipliers.
static bool follower_is_optimal(Kkt *kkt) {
    lp_push(kkt->lp[DUAL]);
    bool optimal = kkt_solve_dual(kkt) == LP_OPTIMAL && kkt_is_complementary(kkt, LP_FEASIBILITY);
    lp_pop(kkt->lp[DUAL]);
    return optimal && kkt_solve_dual(kkt) == LP_OPTIMAL;
}

static void offer(Kkt *kkt, DcaOutcome *outcome) {
    relaxation_offer_solution(&kkt->primal);
    outcome->value =
        lesser(outcome->value, kkt->problem->objective.sense *
                                   problem_objective(kkt->problem, LEADER, kkt->primal.point));
}

// The multipliers of the follower's response to the last x name a face that holds that response.
static void end_with_response(Kkt *kkt, DcaOutcome *outcome) {
    if (kkt_solve_dual(kkt) != LP_OPTIMAL)
        return;
    kkt_enter_face(kkt);
    relaxation_restore_costs(&kkt->primal);
    if (has_point(relaxation_solve(&kkt->primal, INFINITY)))
        offer(kkt, outcome);
}

// False if the run was cut short.
static bool iterate(Dca *dca, DcaOutcome *outcome) {
    Kkt *kkt = &dca->whole;
    for (bool aimed = false;; outcome->final_k += outcome->run.lambda) {
        if (host_interrupted(kkt->host) || !solve_linearised(dca, kkt, 1, outcome->final_k))
            return !host_interrupted(kkt->host);
        outcome->iterations++;
        bool rational = follower_is_optimal(kkt);
        double change = advance(dca, kkt);
        if (!rational && change < LP_LEAST_ENTRY && !aimed && !dca->settings->as_published &&
            is_beyond_penalty(dca, kkt)) {
            aim_at_response(dca, kkt);
            memcpy(dca->aim, dca->theta, (size_t)kkt->pairs.count * sizeof(double));
            aimed = true;
        }
        aimed = aimed && !rational;
        if (aimed)
            memcpy(dca->theta, dca->aim, (size_t)kkt->pairs.count * sizeof(double));
        if (rational)
            offer(kkt, outcome);
        if ((rational && change <= dca->settings->dca.epsilon) ||
            outcome->iterations >= dca->settings->dca.iterations)
            return true;
    }
}

static void run(void *state, const Task *task) {
    Dca *dca = state;
    TaskReport *report = &dca->whole.host->report;
    if (!dca->prepared)
        dca->relaxation_bound = kkt_solve_root(&dca->whole);
    dca->prepared = true;
    ByteReader reader = bytes_reader(&task->payload);
    DcaRun own = dca_run_unpack(&reader);
    DcaOutcome outcome = {own, dca->relaxation_bound, INFINITY, own.k, 0};
    find_start(dca, own.start);
    kkt_push(&dca->whole);
    bool finished = iterate(dca, &outcome);
    if (finished && outcome.iterations && !dca->settings->as_published)
        end_with_response(&dca->whole, &outcome);
    kkt_pop(&dca->whole);
    report->counters.of[COUNT_DCA_FAILURES] += finished && outcome.value == INFINITY;
    if (!finished)
        PUSH(report->spawned, task_copy(task));
    report->counters.of[COUNT_NODES] += finished;
    report->counters.of[COUNT_DCA_RUNS] += finished;
    report->counters.of[COUNT_DCA_ITERATIONS] += outcome.iterations;
    dca_outcome_pack(&outcome, &report->note);
}

static void *open_dca(const Problem *problem, const Settings *settings, TaskHost *host) {
    Dca *dca = NEW(Dca, 1);
    dca->settings = settings;
    dca->has_leader_rows = problem_size(problem).rows[LEADER] > 0;
    kkt_build(&dca->whole, problem, settings, host, (RelaxationShape){0});
    if (dca->has_leader_rows)
        kkt_build(&dca->follower_only, problem, settings, host,
                  (RelaxationShape){.without_leader_rows = true});
    dca->theta = NEW(double, dca->whole.pairs.count);
    dca->at_zero = settings->as_published ? NEW(int8_t, lp_variables(dca->whole.lp[PRIMAL])) : NULL;
    dca->aim = NEW(double, dca->whole.pairs.count);
    dca->size = problem->variables.count + 2 * dca->whole.pairs.count;
    dca->iterate = NEW(double, dca->size);
    dca->last = NEW(double, dca->size);
    return dca;
}

static void close_dca(void *state) {
    Dca *dca = state;
    kkt_free(&dca->whole);
    kkt_free(&dca->follower_only);
    free(dca->theta);
    free(dca->aim);
    free(dca->at_zero);
    free(dca->iterate);
    free(dca->last);
    free(dca);
}

static bool accepts(const Problem *problem, const Settings *settings, Error *error) {
    (void)settings;
    return scope_admits((Scope){METHOD_DCA, TAKES_LINEAR, NO_INTEGERS}, problem, error);
}

static Departures departures(const Problem *problem, const Settings *settings) {
    (void)problem;
    Departures list = {{"ties-of-pairs-only", "penalty-shift", "ends-with-response"}, 3};
    departures_add(&list, "portfolio", !dca_is_single(settings));
    departures_add(&list, "starts-at-responses",
                   settings->dca.starts > 1 ||
                       (settings->dca.starts < 0 && !dca_is_single(settings)));
    return list;
}

const Method DCA_METHOD = {.choice = METHOD_DCA,
                           .accepts = accepts,
                           .departures = departures,
                           .director = &DCA_DIRECTOR,
                           .is_heuristic = true,
                           .open = open_dca,
                           .run = run,
                           .close = close_dca};
