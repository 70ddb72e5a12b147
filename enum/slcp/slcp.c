// The enumeration tree of LCP(lambda). A node that is fathomed for one lambda is fathomed for every
// smaller one, so when any rank finds a solution the others keep their nodes and lower lambda.
#include "base/numeric.h"
#include "enum/slcp/director.h"
#include "enum/slcp/lcp.h"
#include "lp/walk.h"
#include "relaxation/decision.h"
#include "task/pool.h"
#include "task/scope.h"

// The latest solution, from which the next LCP starts.
typedef struct {
    bool found;
    double objective; // the row's activity
    uint8_t *places[BLOCK_COUNT];
} Lead;

typedef struct {
    Lcp lcp;
    const Settings *settings;
    bool prepared;
    double relaxation_bound;
    uint8_t *places[BLOCK_COUNT];
    // Of the present task
    Phase phase;
    double bound, fathomed_bound;
    double tree_cutoff; // as published
    Bytes next_root;
    Pool queue;
    // Of the present node
    Path path;
    double level; // the lambda that its row has
    Lead lead;
} Slcp;

// Rule (12), with a floor for values near 0. Infinite before the first solution: modified step 0.
static double lambda(const Slcp *slcp) {
    const TaskHost *host = slcp->lcp.kkt.host;
    if (slcp->phase == PHASE_FINAL || isinf(host->incumbent))
        return host->cutoff;
    return lesser(host->cutoff,
                  host->incumbent - slcp->settings->slcp_gamma * greater(1, fabs(host->incumbent)));
}

static Slack objective_slack(const Slcp *slcp, double value) {
    const Lcp *lcp = &slcp->lcp;
    return (Slack){lcp->objective_variable,
                   relaxation_lp_value(&lcp->kkt.primal, value) / lcp->objective_unit, 1};
}

static LpStatus minimise_objective(Lcp *lcp) {
    kkt_costs(&lcp->kkt, PRIMAL)[lcp->objective_variable] = lcp->objective_unit;
    return relaxation_solve_for_costs(&lcp->kkt.primal);
}

// Node 1, from which every other is reached.
static void prepare(Slcp *slcp) {
    Lcp *lcp = &slcp->lcp;
    for (Block block = PRIMAL; block < BLOCK_COUNT; block++)
        lcp_drive_to_zero(lcp, block, lcp_artificial(lcp, block));
    kkt_push(&lcp->kkt);
    minimise_objective(lcp);
    slcp->relaxation_bound =
        relaxation_leader_bound(&lcp->kkt.primal, lp_proven_bound(lcp->kkt.lp[PRIMAL]));
    kkt_pop(&lcp->kkt);
    slcp->prepared = true;
}

// Steps of the final gap would take for ever, and so would steps of gamma on an unbounded problem.
// There a solution is first improved to the best of its face.
static bool offer_solution(Slcp *slcp) {
    Kkt *kkt = &slcp->lcp.kkt;
    bool taken = false;
    if (slcp->phase == PHASE_FINAL || isinf(slcp->relaxation_bound) ||
        slcp->settings->slcp_gamma < 1e-4) {
        kkt_push(kkt);
        kkt_enter_face(kkt);
        taken =
            has_point(minimise_objective(&slcp->lcp)) && relaxation_offer_solution(&kkt->primal);
        kkt_pop(kkt);
        kkt->primal.on_ray = false;
    }
    taken = taken || relaxation_offer_solution(&kkt->primal);
    kkt->host->report.counters.of[COUNT_LCP_SOLUTIONS] += taken;
    return taken;
}

static void save_bases(Slcp *slcp, uint8_t *const *places) {
    for (Block block = PRIMAL; block < BLOCK_COUNT; block++)
        lp_get_basis(slcp->lcp.kkt.lp[block], places[block]);
}

static void load_bases(Slcp *slcp, uint8_t *const *places) {
    for (Block block = PRIMAL; block < BLOCK_COUNT; block++)
        lp_set_basis(slcp->lcp.kkt.lp[block], places[block], false);
}

// With the present bases.
static void pack_node(Slcp *slcp, const Path *decisions, Bytes *bytes) {
    const Kkt *kkt = &slcp->lcp.kkt;
    Bytes path = path_pack(decisions, &kkt->primal);
    bytes_put_bytes(bytes, &path);
    free(path.data);
    save_bases(slcp, slcp->places);
    for (Block block = PRIMAL; block < BLOCK_COUNT; block++)
        bytes_put_quarters(bytes, slcp->places[block], lp_variables(kkt->lp[block]));
}

// The warm start (35): the last solution's basis fails only the objective's row, so that row takes
// the artificial variable's part. Goes on while node 1 of each next LCP solves it.
static void follow_sequence(Slcp *slcp) {
    Lcp *lcp = &slcp->lcp;
    Kkt *kkt = &lcp->kkt;
    kkt_push(kkt);
    lp_tighten(kkt->lp[PRIMAL], lcp->objective_variable, -INFINITY, slcp->lead.objective);
    load_bases(slcp, slcp->lead.places);
    bool solved = lcp_restore(lcp, PRIMAL) == LP_OPTIMAL && lcp_restore(lcp, DUAL) == LP_OPTIMAL;
    while (solved && isfinite(lambda(slcp)) && !host_interrupted(kkt->host))
        solved =
            lcp_drive_to_zero(lcp, PRIMAL, objective_slack(slcp, lambda(slcp))) == LP_OPTIMAL &&
            lcp_mrg(lcp).worst == NO_PAIR && offer_solution(slcp);
    slcp->next_root.size = 0;
    if (slcp->phase == PHASE_PUBLISHED)
        pack_node(slcp, &(Path){0}, &slcp->next_root);
    kkt_pop(kkt);
}

static void fathom(Slcp *slcp, double bound) {
    slcp->fathomed_bound = lesser(slcp->fathomed_bound, greater(bound, slcp->bound));
}

// As published, a tree ends with the first solution that any rank finds.
static bool is_outdated(const Slcp *slcp) {
    return slcp->phase == PHASE_PUBLISHED && slcp->lcp.kkt.host->cutoff < slcp->tree_cutoff;
}

static void enqueue(Slcp *slcp, double tier) {
    Task node = {.bound = slcp->bound, .tier = tier};
    bytes_put_int(&node.payload, slcp->phase);
    if (slcp->phase == PHASE_PUBLISHED)
        bytes_put_double(&node.payload, slcp->tree_cutoff);
    pack_node(slcp, &slcp->path, &node.payload);
    pool_add(&slcp->queue, node);
}

// Does the books for a status that ends the node.
static bool survives(Slcp *slcp, LpStatus status, double proven_above) {
    if (status == LP_INTERRUPTED) {
        enqueue(slcp, 0);
    } else if (status == LP_INFEASIBLE) {
        fathom(slcp, proven_above);
    } else if (status != LP_OPTIMAL) {
        host_count(slcp->lcp.kkt.host, COUNT_UNRESOLVED);
        fathom(slcp, -INFINITY);
    }
    return status == LP_OPTIMAL;
}

static void remember_solution(Slcp *slcp) {
    slcp->lead.found = true;
    slcp->lead.objective = lp_values(slcp->lcp.kkt.lp[PRIMAL])[slcp->lcp.objective_variable];
    save_bases(slcp, slcp->lead.places);
}

// The node's best point in rational arithmetic; the most violated pair there, or NO_PAIR.
static LpStatus solve_exactly(Slcp *slcp, int *worst, double *bound) {
    Kkt *kkt = &slcp->lcp.kkt;
    LpStatus status = minimise_objective(&slcp->lcp);
    *bound = slcp->level;
    if (!has_point(status))
        return status;
    kkt_measure_solution(kkt);
    status = kkt_solve_dual(kkt);
    *bound = INFINITY;
    *worst = lcp_worst_pair(kkt);
    if (status != LP_OPTIMAL || *worst != NO_PAIR)
        return status;
    kkt->host->report.counters.of[COUNT_LCP_SOLUTIONS] += relaxation_offer_solution(&kkt->primal);
    *bound = relaxation_leader_bound(&kkt->primal, lp_proven_bound(kkt->lp[PRIMAL]) +
                                                       relaxation_rounding_of_value(&kkt->primal));
    return *bound >= lambda(slcp) ? LP_INFEASIBLE : LP_FAILED;
}

// For a solution that failed verification, or that rounding keeps above lambda.
static bool settle_exactly(Slcp *slcp, Complementarity *found) {
    Kkt *kkt = &slcp->lcp.kkt;
    double bound;
    kkt_push(kkt);
    kkt->primal.exact = true;
    LpStatus status = solve_exactly(slcp, &found->worst, &bound);
    kkt->primal.exact = kkt->primal.on_ray = false;
    kkt_pop(kkt);
    return survives(slcp, status, bound);
}

// Brings the node to a star minimum that is not complementary, taking the solutions on the way.
// False if the node ends instead.
static bool settle(Slcp *slcp, Complementarity *found) {
    Lcp *lcp = &slcp->lcp;
    for (;;) {
        double level = lambda(slcp);
        if (level == -INFINITY || is_outdated(slcp))
            return false;
        if (!survives(slcp,
                      host_interrupted(lcp->kkt.host) ? LP_INTERRUPTED : lcp_restore(lcp, PRIMAL),
                      slcp->level) ||
            !survives(slcp, lcp_restore(lcp, DUAL), INFINITY))
            return false;
        if (level < slcp->level) {
            slcp->level = level;
            if (!survives(slcp, lcp_drive_to_zero(lcp, PRIMAL, objective_slack(slcp, level)),
                          level))
                return false;
        }
        *found = lcp_mrg(lcp);
        if (found->worst != NO_PAIR)
            return true;
        if (offer_solution(slcp))
            remember_solution(slcp);
        if (lambda(slcp) >= level)
            return settle_exactly(slcp, found);
    }
}

static void generate_child(Slcp *slcp, int pair, Block block) {
    Lcp *lcp = &slcp->lcp;
    double level = slcp->level;
    Complementarity found;
    kkt_push(&lcp->kkt);
    PUSH(slcp->path, (Decision){block == PRIMAL ? DECIDE_TIGHT : DECIDE_SLACK, pair, 0});
    if (survives(slcp, lcp_drive_to_zero(lcp, block, lcp->kkt.pairs.at[pair].slack[block]),
                 block == PRIMAL ? level : INFINITY) &&
        settle(slcp, &found))
        enqueue(slcp, found.basic_pairs + found.sum / 10); // rule (33)
    slcp->path.count--;
    kkt_pop(&lcp->kkt);
    slcp->level = level;
}

static void enter_node(Slcp *slcp, const Task *node) {
    Kkt *kkt = &slcp->lcp.kkt;
    ByteReader reader = bytes_reader(&node->payload);
    slcp->phase = (Phase)bytes_get_index(&reader, PHASE_PUBLISHED + 1);
    if (slcp->phase == PHASE_PUBLISHED)
        slcp->tree_cutoff = bytes_get_double(&reader);
    slcp->path.count = 0;
    slcp->level = INFINITY;
    if (!reader.left || is_outdated(slcp))
        return;
    Bytes path = bytes_get_bytes(&reader);
    path_unpack(&path, &kkt->primal, &slcp->path);
    free(path.data);
    for (int d = 0; d < slcp->path.count; d++) {
        decision_apply(&kkt->primal, slcp->path.at[d]);
        kkt_apply_to_dual(kkt, slcp->path.at[d]);
    }
    if (isfinite(lambda(slcp))) {
        slcp->level = lambda(slcp);
        lp_tighten(kkt->lp[PRIMAL], slcp->lcp.objective_variable, -INFINITY,
                   objective_slack(slcp, slcp->level).bound);
    }
    for (Block block = PRIMAL; block < BLOCK_COUNT; block++)
        bytes_get_quarters(&reader, slcp->places[block], lp_variables(kkt->lp[block]));
    load_bases(slcp, slcp->places);
}

static void expand(Slcp *slcp, const Task *node) {
    Kkt *kkt = &slcp->lcp.kkt;
    Complementarity found;
    slcp->lead.found = false;
    kkt_push(kkt);
    enter_node(slcp, node);
    kkt->host->report.counters.of[COUNT_NODES] += !is_outdated(slcp);
    if (settle(slcp, &found)) {
        generate_child(slcp, found.worst, PRIMAL);
        if (!is_outdated(slcp))
            generate_child(slcp, found.worst, DUAL);
    }
    kkt_pop(kkt);
    if (slcp->lead.found)
        follow_sequence(slcp);
}

static void run(void *state, const Task *task) {
    Slcp *slcp = state;
    TaskHost *host = slcp->lcp.kkt.host;
    if (!slcp->prepared)
        prepare(slcp);
    slcp->bound = greater(task->bound, slcp->relaxation_bound);
    slcp->fathomed_bound = INFINITY;
    slcp->next_root.size = 0;
    expand(slcp, task);
    while (slcp->queue.heap.count && host->poll(host) == ORDER_CONTINUE) {
        Task node = pool_take(&slcp->queue);
        expand(slcp, &node);
        free(node.payload.data);
    }
    while (slcp->queue.heap.count)
        PUSH(host->report.spawned, pool_take(&slcp->queue));
    if (slcp->phase == PHASE_FINAL) {
        report_close(&host->report, slcp->fathomed_bound);
        return;
    }
    bytes_put_double(&host->report.note, slcp->relaxation_bound);
    bytes_put_double(&host->report.note, slcp->fathomed_bound);
    if (slcp->phase == PHASE_PUBLISHED) {
        bytes_put_double(&host->report.note, host->incumbent);
        bytes_put_bytes(&host->report.note, &slcp->next_root);
    }
}

static void *open_slcp(const Problem *problem, const Settings *settings, TaskHost *host) {
    Slcp *slcp = NEW(Slcp, 1);
    slcp->settings = settings;
    lcp_init(&slcp->lcp, problem, settings, host);
    for (Block block = PRIMAL; block < BLOCK_COUNT; block++) {
        slcp->places[block] = NEW(uint8_t, lp_variables(slcp->lcp.kkt.lp[block]));
        slcp->lead.places[block] = NEW(uint8_t, lp_variables(slcp->lcp.kkt.lp[block]));
    }
    return slcp;
}

static void close_slcp(void *state) {
    Slcp *slcp = state;
    for (Block block = PRIMAL; block < BLOCK_COUNT; block++) {
        free(slcp->places[block]);
        free(slcp->lead.places[block]);
    }
    lcp_free(&slcp->lcp);
    pool_free(&slcp->queue);
    free(slcp->path.at);
    free(slcp->next_root.data);
    free(slcp);
}

static bool accepts(const Problem *problem, const Settings *settings, Error *error) {
    (void)settings;
    return scope_admits((Scope){METHOD_SLCP, TAKES_LINEAR, NO_INTEGERS}, problem, error);
}

static Departures departures(const Problem *problem, const Settings *settings) {
    (void)problem, (void)settings;
    return (Departures){{"one-tree-for-all-lcps", "last-phase"}, 2};
}

const Method SLCP_METHOD = {.choice = METHOD_SLCP,
                            .accepts = accepts,
                            .departures = departures,
                            .published_ending =
                                "as published, the method ends within gamma of the optimum",
                            .director = &SLCP_DIRECTOR,
                            .open = open_slcp,
                            .run = run,
                            .close = close_slcp};
