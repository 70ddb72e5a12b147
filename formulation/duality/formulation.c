#include "formulation/duality/formulation.h"

#include "enum/tree/node.h"
#include "follower/budget.h"
#include "follower/multipliers.h"
#include "follower/oracle.h"
#include "formulation/duality/model.h"
#include "model/origin.h"
#include "presolve/reduction.h"
#include "relaxation/points.h"

#include <assert.h>

typedef struct {
    Structure structure;
    Oracle oracle;
    Problem *milp;
    Reduction *reduction; // of the MILP
    Relaxation relaxation;
    bool may_starve; // the MILP may allow an x at which the follower has no point
} Duality;

// Opposed objectives make the follower's value all that matters. The dual has a bound if the
// follower has a point where all its sides are loosest.
static bool dual_suffices(const Structure *structure, Response *response) {
    return structure->opposition > 0 && !structure->coupling_rows.count &&
           (response_solve(response, structure->lower, structure->upper) == LP_OPTIMAL ||
            response_solve(response, structure->upper, structure->lower) == LP_OPTIMAL);
}

static bool integers_are_bounded(const Structure *structure) {
    for (int j = 0; j < structure->problem->variables.count; j++)
        if (structure->problem->variables.at[j].integer &&
            isinf(structure->upper[j] - structure->lower[j]))
            return false;
    return true;
}

DualityFit duality_fit(const Structure *structure, const Settings *settings) {
    if (structure->continuous_linking || structure->general_linking ||
        !integers_are_bounded(structure) || structure->problem->objective.nonlinear.count)
        return (DualityFit){0};
    TaskHost host = idle_host();
    FollowerBlock all = structure_whole_follower(structure);
    Response response;
    response_init_block(&response, structure, &all, settings, &host);
    MultiplierBounds bounds = multiplier_bounds(&response.form, settings);
    DualityFit fit = {!bounds.unproven, bounds.network, bounds.loose,
                      !bounds.unproven && dual_suffices(structure, &response)};
    free(bounds.most);
    response_free(&response);
    return fit;
}

static void release(void *self) {
    Duality *own = self;
    relaxation_free(&own->relaxation);
    reduction_free(own->reduction);
    problem_free(own->milp);
    oracle_free(&own->oracle);
    structure_free(&own->structure);
    free(own);
}

// A first point: the root's x, with each fractional variable back where it spends no budget.
static void prepare(void *self, Search *search) {
    Duality *own = self;
    const Indices *given = &own->structure.given;
    if (relaxation_solve(search->relaxation, INFINITY) != LP_OPTIMAL ||
        search->tree.host->incumbent < INFINITY)
        return;
    relaxation_read_point(search->relaxation);
    double *x = reduction_expand(own->reduction, own->milp, search->relaxation->point, false);
    Budgets budgets = budgets_of(&own->structure);
    for (int n = 0; n < given->count; n++) {
        double *value = &x[given->at[n]];
        bool whole = fabs(*value - round(*value)) <= LEAST_FRACTION;
        *value = whole || !budgets.listed ? round(*value) : budgets.rest[n];
    }
    oracle_value(&own->oracle, x, INFINITY);
    budgets_free(&budgets);
    free(x);
}

// The MILP's value for an x is at best the true one, which is found here.
static bool offer(void *self, const double *point, const double *ray) {
    (void)ray;
    Duality *own = self;
    TaskHost *host = own->oracle.host;
    double *x = reduction_expand(own->reduction, own->milp, point, false), before = host->incumbent;
    oracle_value(&own->oracle, x, before);
    free(x);
    return host->incumbent < before;
}

// At least one of the blamed variables changes.
static void cut_off(Duality *own, const double *x, const bool *blamed) {
    const Structure *structure = &own->structure;
    Relaxation *relaxation = &own->relaxation;
    LpRow cut = {1, INFINITY, {0}};
    for (int j = 0; j < structure->problem->variables.count; j++) {
        if (!blamed[j])
            continue;
        double sign = x[j] == structure->lower[j] ? 1 : -1;
        PUSH(cut.terms, (Term){j, sign * relaxation->unit[j]});
        cut.lower += sign * x[j];
    }
    relaxation_add_cuts(relaxation, &cut, 1);
    free(cut.terms.at);
}

static Outcome inspect(void *self, Search *search) {
    Duality *own = self;
    if (!solution_is_whole(search))
        return NODE_OPEN;
    relaxation_round_integers(&own->relaxation);
    const double *x = own->relaxation.point;
    bool starves = response_solve(&own->oracle.response, x, x) == LP_INFEASIBLE;
    if (starves) {
        bool *blamed = NEW(bool, own->structure.problem->variables.count);
        response_blame(&own->oracle.response, x, &own->structure, blamed);
        cut_off(own, x, blamed);
        free(blamed);
    }
    return starves ? NODE_AGAIN : NODE_OPEN;
}

// The known x, with the best multipliers that the MILP allows it.
static double *lift(void *self, const double *known) {
    Duality *own = self;
    const Problem *problem = own->structure.problem, *searched = own->relaxation.problem;
    Relaxation *relaxation = &own->relaxation;
    double *whole = NEW(double, own->milp->variables.count);
    for (int j = 0; j < problem->variables.count; j++)
        whole[j] = known[j];
    double *part = reduction_restrict(own->reduction, own->milp, whole);
    lp_push(relaxation->lp);
    relaxation_fix_integers(relaxation, part);
    LpStatus status = relaxation_solve(relaxation, INFINITY);
    relaxation_read_point(relaxation);
    double reached = relaxation_leader_bound(relaxation, lp_objective(relaxation->lp));
    double value = problem->objective.sense * problem_objective(problem, LEADER, known);
    lp_pop(relaxation->lp);
    free(whole);
    free(part);
    if (status == LP_INFEASIBLE ||
        (status == LP_OPTIMAL && reached > value + 10 * WITNESS_TOLERANCE * (1 + fabs(value))))
        fatal("the known optimum is lost by a bound on a multiplier");
    return COPY(double, relaxation->point, searched->variables.count);
}

// The MILP is built without interruption, since every rank must have the same.
static Problem *build_milp(const Structure *structure, const Settings *settings, bool *may_starve) {
    TaskHost host = idle_host();
    FollowerBlock all = structure_whole_follower(structure);
    Response response;
    response_init_block(&response, structure, &all, settings, &host);
    MultiplierBounds bounds = multiplier_bounds(&response.form, settings);
    if (bounds.unproven)
        fatal("a multiplier's bound that the master proved could not be proven on this rank");
    bool dual_alone = dual_suffices(structure, &response);
    *may_starve =
        dual_alone && response_solve(&response, structure->lower, structure->upper) != LP_OPTIMAL;
    Problem *milp = duality_model(structure, &response.form, bounds.most, dual_alone);
    free(bounds.most);
    response_free(&response);
    return milp;
}

Formulation duality_formulation(const Problem *problem, const Settings *settings, TaskHost *host) {
    static const FormulationOperations plain = {.release = release, .prepare = prepare},
                                       checked = {.release = release,
                                                  .prepare = prepare,
                                                  .inspect = inspect};
    Duality *own = NEW(Duality, 1);
    own->structure = structure_of(problem);
    oracle_init(&own->oracle, &own->structure, settings, host);
    own->milp = build_milp(&own->structure, settings, &own->may_starve);
    // Presolve must not fix a variable by rows that are not all there yet.
    own->reduction = own->may_starve ? NULL : reduction_new(own->milp, &(Settled){0});
    relaxation_init(&own->relaxation, own->reduction ? own->reduction->reduced : own->milp,
                    settings, host, (RelaxationShape){0}, NULL);
    own->relaxation.hooks = (PointHooks){.self = own, .offer = offer, .lift = lift};
    return (Formulation){"duality", &own->relaxation, own, own->may_starve ? &checked : &plain};
}
