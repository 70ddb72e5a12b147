#include "follower/penalty_cut.h"

#include "base/numeric.h"
#include "follower/multipliers.h"

#include <math.h>

struct PenaltyCuts {
    Structure structure;
    Response response;
    double *most; // by side
};

PenaltyCuts *penalty_cuts_new(const Problem *problem, const Settings *settings, TaskHost *host) {
    PenaltyCuts *cuts = NEW(PenaltyCuts, 1);
    Structure *structure = &cuts->structure;
    *structure = structure_of(problem);
    if (structure_is_min_max(structure) && !structure->continuous_linking &&
        !structure->general_linking) {
        FollowerBlock all = structure_whole_follower(structure);
        response_init_block(&cuts->response, structure, &all, settings, host);
        MultiplierBounds bounds = multiplier_bounds(&cuts->response.form, settings);
        cuts->most = bounds.most;
        if (!bounds.unproven)
            return cuts;
    }
    penalty_cuts_free(cuts);
    return NULL;
}

void penalty_cuts_free(PenaltyCuts *cuts) {
    if (!cuts)
        return;
    response_free(&cuts->response);
    structure_free(&cuts->structure);
    free(cuts->most);
    free(cuts);
}

// No change tightens a side by more than its coefficient, and all together by no more than its
// worst.
static void charge_side(const PenaltyCuts *cuts, int s, const double *x, double *slopes) {
    const Structure *structure = &cuts->structure;
    const Side *side = &cuts->response.form.sides.at[s];
    double value = lp_values(cuts->response.lp)[side->target] * cuts->response.unit[side->target];
    double worst =
        (side->upper ? 1 : -1) * (value - side_value(side, structure->lower, structure->upper));
    for (int t = 0; t < side->terms.count && worst > 0; t++) {
        Term term = side->terms.at[t];
        bool rises = side_tightens_with(side, term);
        double price = structure->opposition * cuts->most[s] *
                       lesser(worst, fabs(term.coefficient / side->factor));
        if (x[term.variable] != (rises ? structure->upper : structure->lower)[term.variable])
            slopes[term.variable] -= rises ? price : -price;
    }
}

double penalty_cut(PenaltyCuts *cuts, const double *x, double *slopes) {
    const Problem *problem = cuts->structure.problem;
    if (response_solve(&cuts->response, x, x) != LP_OPTIMAL)
        return -INFINITY;
    double value = problem->objective.sense * problem->objective.constant -
                   cuts->structure.opposition * response_value(&cuts->response);
    for (int j = 0; j < problem->variables.count; j++) {
        slopes[j] = problem->variables.at[j].integer ? leader_cost(problem, j) : 0;
        value += slopes[j] * x[j];
    }
    for (int s = 0; s < cuts->response.form.sides.count; s++)
        charge_side(cuts, s, x, slopes);
    return value;
}
