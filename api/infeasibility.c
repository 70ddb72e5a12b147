#include "api/infeasibility.h"

#include "formulation/kkt/solve.h"

enum { MOST_NODES = 100000 };

// The same rows, with nothing for either level to prefer.
static Status solve_rows_alone(const Request *request, Solver *solve) {
    Problem *rows = problem_clone(request->problem);
    for (int f = 0; f < rows->followers.count; f++)
        rows->followers.at[f].objective.nonlinear.count = 0;
    rows->objective.nonlinear.count = 0;
    for (int j = 0; j < rows->variables.count; j++) {
        rows->variables.at[j].cost[LEADER] = rows->variables.at[j].cost[FOLLOWER] = 0;
        rows->variables.at[j].is_dual = false;
    }
    Request own = {.problem = rows,
                   .settings = request->settings,
                   .is_part = true,
                   .started = request->started,
                   .cancelled = request->cancelled,
                   .user = request->user};
    own.settings.method = METHOD_BNB;
    own.settings.node_limit = MOST_NODES;
    Result result;
    Error unused;
    solve(&own, &result, &unused);
    solution_free(&result.solution);
    problem_free(rows);
    return result.status;
}

// If the rows have a common point and the follower's dual is feasible, the follower has a response
// at that x. So only the leader's rows are left to rule it out. Neither holds for games and
// prices, whose only reason is the first.
Infeasibility explain_infeasibility(const Request *request, Solver *solve) {
    if (request->problem->followers.count > 1 || conditions_move(request->problem))
        return solve_rows_alone(request, solve) == STATUS_INFEASIBLE ? INFEASIBLE_ROWS
                                                                     : INFEASIBLE_NOT;
    TaskHost host = idle_host();
    Kkt kkt;
    kkt_build(&kkt, request->problem, &request->settings, &host,
              (RelaxationShape){.without_curves = true});
    LpStatus primal = relaxation_solve_for_costs(&kkt.primal),
             dual = lp_solve(kkt.lp[DUAL], INFINITY);
    bool needs_search = kkt.primal.integers.count || kkt.primal.nonlinear_rows;
    kkt_free(&kkt);
    if (primal == LP_INFEASIBLE)
        return INFEASIBLE_ROWS;
    if (dual == LP_INFEASIBLE)
        return INFEASIBLE_FOLLOWER_UNBOUNDED;
    Status rows = needs_search ? solve_rows_alone(request, solve) : STATUS_FEASIBLE;
    return rows == STATUS_INFEASIBLE ? INFEASIBLE_ROWS
           : rows == STATUS_OPEN     ? INFEASIBLE_UNTOLD
                                     : INFEASIBLE_LEADER_ROWS;
}
