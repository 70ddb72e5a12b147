#include "enum/eslp/node.h"

#include "enum/eslp/director.h"
#include "relaxation/descent.h"

#include <string.h>

enum { MOST_LPR_STEPS = 100, EXTRA_STARTS = 3 };

void eslp_nodes_init(EslpNodes *nodes, const Problem *problem, const Settings *settings,
                     TaskHost *host) {
    *nodes = (EslpNodes){.settings = settings,
                         .convex = objective_class(problem) == CLASS_CONVEX,
                         .point = NEW(double, problem->variables.count),
                         .other = NEW(double, problem->variables.count),
                         .random = {(uint64_t)settings->seed}};
    kkt_build(&nodes->kkt, problem, settings, host, (RelaxationShape){.without_curves = true});
}

void eslp_nodes_free(EslpNodes *nodes) {
    kkt_free(&nodes->kkt);
    free(nodes->point);
    free(nodes->other);
}

// LP_2: the follower is optimal if multipliers complement the measured slacks.
static bool is_rational(Kkt *kkt) {
    host_count(kkt->host, (Counter)COUNT_CHECKS);
    return kkt_solve_dual(kkt) == LP_OPTIMAL && kkt_is_complementary(kkt, LP_FEASIBILITY);
}

// Remark 3.5: a linear leader needs one LP and no steps.
static WalkRule examine_linear(EslpNodes *nodes) {
    Kkt *kkt = &nodes->kkt;
    host_count(kkt->host, (Counter)COUNT_RELAXED_LPS);
    if (!has_point(relaxation_solve(&kkt->primal, relaxation_cutoff(&kkt->primal))))
        return WALK_NO_DESCENT;
    kkt_measure_solution(kkt);
    if (!is_rational(kkt))
        return WALK_ON;
    kkt->host->report.counters.of[COUNT_IMPROVEMENTS] += relaxation_offer_solution(&kkt->primal);
    return WALK_RATIONAL;
}

static double descend(EslpNodes *nodes, double *point) {
    Kkt *kkt = &nodes->kkt;
    for (int step = 0; step < MOST_LPR_STEPS && !host_interrupted(kkt->host); step++) {
        host_count(kkt->host, (Counter)COUNT_RELAXED_LPS);
        if (!descent_lp_step(&kkt->primal, point, nodes->settings->eslp_epsilon))
            break;
    }
    return merit_at(kkt->problem, point).value;
}

// The first LPR from z^k lands on the node's face with a full step; the later ones search the line.
// Backtracking trusts the result, so a nonconvex objective gets more than one start.
static bool take_lpr_steps(EslpNodes *nodes) {
    Kkt *kkt = &nodes->kkt;
    host_count(kkt->host, (Counter)COUNT_RELAXED_LPS);
    if (!descent_lp_vertex(&kkt->primal, nodes->point))
        return false;
    memcpy(nodes->point, kkt->primal.point, (size_t)kkt->problem->variables.count * sizeof(double));
    if (isinf(merit_at(kkt->problem, nodes->point).value) &&
        !descent_start(&kkt->primal, &nodes->random, nodes->point))
        return false;
    double value = descend(nodes, nodes->point);
    for (int start = 0; !nodes->convex && !nodes->settings->as_published && start < EXTRA_STARTS &&
                        descent_start(&kkt->primal, &nodes->random, nodes->other);
         start++) {
        double other_value = descend(nodes, nodes->other);
        if (other_value < value) {
            value = other_value;
            memcpy(nodes->point, nodes->other,
                   (size_t)kkt->problem->variables.count * sizeof(double));
        }
    }
    return true;
}

// LP steps zigzag towards an optimum inside a face, so an improving point is finished on its face.
static void offer_point(EslpNodes *nodes) {
    Kkt *kkt = &nodes->kkt;
    if (!relaxation_offer_point(&kkt->primal, nodes->point))
        return;
    host_count(kkt->host, (Counter)COUNT_IMPROVEMENTS);
    if (nodes->settings->as_published)
        return;
    kkt_push(kkt);
    kkt_enter_face(kkt);
    descent_near(&kkt->primal, NULL, nodes->point);
    kkt_pop(kkt);
    relaxation_offer_point(&kkt->primal, nodes->point);
}

// The paper's worked example compares with the latest rational solution, as this does.
static WalkRule examine_nonlinear(EslpNodes *nodes) {
    Kkt *kkt = &nodes->kkt;
    if (!take_lpr_steps(nodes))
        return WALK_NO_DESCENT;
    double value = merit_at(kkt->problem, nodes->point).value;
    if ((nodes->convex || nodes->settings->as_published) && value >= kkt->host->cutoff)
        return WALK_NO_DESCENT;
    kkt_measure_point(kkt, nodes->point);
    if (!is_rational(kkt))
        return WALK_ON;
    offer_point(nodes);
    return WALK_RATIONAL;
}

WalkRule eslp_examine(EslpNodes *nodes) {
    return nodes->kkt.primal.kind == CLASS_LINEAR ? examine_linear(nodes)
                                                  : examine_nonlinear(nodes);
}

void eslp_follow_response(EslpNodes *nodes) {
    Kkt *kkt = &nodes->kkt;
    kkt_push(kkt);
    kkt_enter_face(kkt);
    eslp_examine(nodes);
    kkt_pop(kkt);
}
