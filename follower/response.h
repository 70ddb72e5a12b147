// The follower's answer to given values of the leader's variables, solved warm from the last.
#pragma once

#include "follower/parametric.h"
#include "follower/structure.h"
#include "lp/lp.h"
#include "task/task.h"

// A variable that the follower's sides depend on.
typedef struct {
    int variable;
    double lower, upper; // as the LP has them
    Indices sides;       // the first on each target that it moves
} Parameter;

// What a parameter was before a change; a negative one marks a push.
typedef struct {
    int parameter;
    double lower, upper;
} OldParameter;

typedef struct {
    ParametricLp form;
    LpContext context;
    Lp *lp;
    double *unit, cost_unit;
    double *leader_costs, leader_unit; // by LP variable, scaled
    LIST(Parameter) parameters;
    LIST(OldParameter) trail;
    Indices leader_sides; // the first on each target that the leader's rows bound
    TermList fixed_costs; // the leader's, of the variables that are not in the LP
} Response;

// Over one block of the follower. The response must stay where it is until response_free.
void response_init_block(Response *response, const Structure *structure, const FollowerBlock *block,
                         const Settings *settings, TaskHost *host);
// Over the whole follower, and for response_choose also the coupling rows and the leader's
// continuous variables that the follower does not see.
void response_init(Response *response, const Structure *structure, const Settings *settings,
                   TaskHost *host);
void response_free(Response *response);
// As lp_push and lp_pop.
void response_push(Response *response);
void response_pop(Response *response);

// The follower's best among the y that are feasible for every x between the two vectors, which go
// by the problem's variables. Twice the same x gives its response to that.
LpStatus response_solve(Response *response, const double *lower, const double *upper);
// After LP_OPTIMAL: the follower's cost there, minimised and rounded up. No x for which that y is
// feasible gives the follower a higher optimum.
double response_value(const Response *response);
// In the LP's units: a value within this meets the side for every x between the two.
double response_limit(const Response *response, const Side *side, const double *lower,
                      const double *upper);

static inline bool side_is_met(const Side *side, const double *values, double limit) {
    return side->upper ? values[side->target] <= limit : values[side->target] >= limit;
}

// After LP_INFEASIBLE at x: flags the variables of which one must change if the follower is to have
// a point.
void response_blame(Response *response, const double *x, const Structure *structure, bool *blamed);

typedef struct {
    LpStatus status;
    double bound; // proven for the leader's linear objective, minimised; minus infinity if none is
} Choice;

// The leader's best at this x: among the follower's optima, after response_solve has found one, or
// else among all that is feasible. Writes the LP's variables into `point`, whose others are x, and
// for LP_UNBOUNDED a direction into `ray`. The LP is left as it was.
Choice response_choose(Response *response, bool among_optima, double cutoff, double *point,
                       double *ray);

// The leader's constant and its cost of those of its variables that are not in the LP, minimised.
double response_fixed_cost(const Response *response, const double *point);
