// A problem's rows, bounds and leader's objective as one scaled LP, without the followers'
// optimality and without integrality. Every search bounds its nodes with one.
#pragma once

#include "lp/lp.h"
#include "model/squares.h"
#include "task/task.h"

#include <math.h>

// The distance of an LP variable from one of its first bounds, in scaled units.
typedef struct {
    int variable;
    double bound;
    double side; // 1 for a lower bound, -1 for an upper one
} Slack;

enum { CUTS_PER_CURVE = 4 };

// One square of a quadratic objective: the column `height` stands for the square of the column
// `base`, and is held to it by cuts in rows of its own.
typedef struct {
    int base, height, first_row;
    double cost; // of the height; negative for a concave square
    double
        sharpness; // the factor on its cuts, so that the LP's tolerance is worth little objective
    int64_t fingerprint; // of the square, in the user's variables
} Curve;

// What a formulation does with the points that the search finds. Each may be NULL.
typedef struct {
    void *self;
    // In rational arithmetic: offers the best point near `point` that is truly feasible, and says
    // in `taken` whether the host took it. False if that was too much work.
    bool (*confirm)(void *self, bool *taken);
    // For a relaxation of a reformulated problem, with the same objective values. The first takes
    // the place of the host's offer. The second returns a new vector: the host's point in that
    // problem.
    bool (*offer)(void *self, const double *point, const double *ray);
    double *(*lift)(void *self, const double *point);
} PointHooks;

typedef struct {
    const Problem *problem;
    TaskHost *host;
    LpContext context;
    ObjectiveClass kind;
    bool nonlinear_rows; // the LP leaves these out

    // The problem's variables come first among the columns, and its rows among the rows.
    Lp *lp;
    int columns;
    double *unit; // by variable, added rows aside: original = scaled * unit
    double cost_unit, cost_offset;
    // If positive, the best point of every node is worth cost_offset plus a multiple of this.
    double objective_step;
    Indices integers;
    LIST(Curve) curves;
    // Besides variables a search may branch on these: whether an inequality of the formulation's
    // choice is tight, and the value of a whole combination of integer variables.
    LIST(Slack) inequalities;
    LIST(TermList) forms;
    Indices variable_by_origin, inequality_by_origin; // see decision.c
    PointHooks hooks;

    bool exact;          // LPs are solved in rational arithmetic, and no tolerance applies
    bool on_ray;         // the latest solve was unbounded
    double *point, *ray; // in the problem's own units
    LIST(double) costs;
    double *best_point; // the latest that PointHooks.offer took, or NULL

    double *witness; // by column: see witness.h; NULL outside debugging
    double witness_value;
} Relaxation;

typedef struct {
    int spare_columns, spare_rows; // empty ones at the end, for a method's own use
    bool without_leader_rows;
    bool without_curves; // a quadratic objective is then treated as a general one
} RelaxationShape;

// It must stay where it is until relaxation_free. For CLASS_GENERAL the LP has no costs.
// `other_cost`, by variable and possibly NULL, is a second objective for scaling to keep in
// balance.
void relaxation_init(Relaxation *relaxation, const Problem *problem, const Settings *settings,
                     TaskHost *host, RelaxationShape shape, const double *other_cost);
void relaxation_free(Relaxation *relaxation);

// Whether an LP that belongs to this problem has numbers so far apart that it should be strict.
bool relaxation_needs_care(const Relaxation *relaxation, const LpData *data);

static inline bool has_point(LpStatus status) {
    return status == LP_OPTIMAL || status == LP_UNBOUNDED;
}

static inline double slack_at(const Slack *slack, const double *values) {
    return slack->side * (values[slack->variable] - slack->bound);
}

// Up to this a slack, a multiplier or a fraction counts as 0.
static inline double relaxation_tolerance(const Relaxation *relaxation) {
    return relaxation->exact ? 0 : LP_FEASIBILITY;
}

// From a bound on the LP's objective to one on the leader's, minimised.
static inline double relaxation_leader_bound(const Relaxation *relaxation, double lp_bound) {
    if (relaxation->kind == CLASS_GENERAL && lp_bound < INFINITY)
        return -INFINITY;
    return lp_bound * relaxation->cost_unit + relaxation->cost_offset;
}

static inline double relaxation_lp_value(const Relaxation *relaxation, double leader_value) {
    return (leader_value - relaxation->cost_offset) / relaxation->cost_unit;
}

// The host's cutoff, lowered to just above the next value that a best point can have.
double relaxation_stepped_cutoff(const Relaxation *relaxation);

// In the LP's units: a node with this bound has no point under the host's cutoff.
static inline double relaxation_cutoff(const Relaxation *relaxation) {
    if (relaxation->kind == CLASS_GENERAL)
        return INFINITY;
    return relaxation_lp_value(relaxation, relaxation->objective_step > 0
                                               ? relaxation_stepped_cutoff(relaxation)
                                               : relaxation->host->cutoff);
}

// A proven bound on the leader's objective, raised to the next value that a best point can have.
double relaxation_round_bound(const Relaxation *relaxation, double bound);

LpStatus relaxation_solve(Relaxation *relaxation, double cutoff);
// A vector of costs, by variable, that is 0 but for what the caller has written since the last use.
double *relaxation_costs(Relaxation *relaxation);
// Minimises those instead, and zeroes them. Push first.
LpStatus relaxation_solve_for_costs(Relaxation *relaxation);
// Puts the leader's objective back in their place.
void relaxation_restore_costs(Relaxation *relaxation);

// Cuts, in scaled units: in the place of a basic row, or at the end.
void relaxation_replace_row(Relaxation *relaxation, int row, const LpRow *cut);
void relaxation_add_cuts(Relaxation *relaxation, const LpRow *cuts, int count);
// Without pushes: removes the basic ones of the rows from `first` on.
void relaxation_drop_slack_rows(Relaxation *relaxation, int first);

// A column's present bounds, in the problem's own units.
static inline double relaxation_lower(const Relaxation *relaxation, int j) {
    return lp_lower(relaxation->lp)[j] * relaxation->unit[j];
}

static inline double relaxation_upper(const Relaxation *relaxation, int j) {
    return lp_upper(relaxation->lp)[j] * relaxation->unit[j];
}

static inline void relaxation_tighten(const Relaxation *relaxation, int j, double lower,
                                      double upper) {
    lp_tighten(relaxation->lp, j, lower / relaxation->unit[j], upper / relaxation->unit[j]);
}

// At the whole values nearest to the point's.
void relaxation_fix_integers(const Relaxation *relaxation, const double *point);
// For a point in the problem's own units.
double relaxation_slack_at(const Relaxation *relaxation, const Slack *slack, const double *point);
