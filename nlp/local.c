#include "nlp/local.h"

#include "base/numeric.h"
#include "base/tolerances.h"

#include <math.h>
#include <nlopt.h>
#include <string.h>

enum {
    MOST_DIMENSIONS = 300, // a step of SLSQP is cubic in them
    MOST_DIMENSIONS_WITHOUT_GRADIENTS = 12,
    MOST_EVALUATIONS = 400,
};
// Keeps a descent without a floor within numbers that can still be verified.
static const double FARTHEST_STEP = 1e7;

typedef struct {
    const LocalProblem *local;
    Region region;
    nlopt_opt optimiser;
    double objective_scale;
    double *point, *gradient, *best_step;
    Merit best;
} Descent;

typedef struct {
    Descent *descent;
    const Row *row;
    double side, bound;
} RowSide;

Merit merit_at(const Problem *problem, const double *point) {
    Merit merit = {0, problem->objective.sense * problem_objective(problem, LEADER, point)};
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        if (!row->nonlinear.count)
            continue;
        double activity = row_activity(row, point);
        double excess =
            isnan(activity) ? INFINITY : greater(row->lower - activity, activity - row->upper);
        merit.violation += excess > NLP_ROW_TOLERANCE ? excess : 0;
    }
    return isfinite(merit.value) ? merit : (Merit){INFINITY, INFINITY};
}

bool merit_is_better(Merit candidate, Merit other) {
    return candidate.violation != other.violation ? candidate.violation < other.violation
                                                  : candidate.value < other.value;
}

static double side_excess(const Region *region, int side, const double *step) {
    const double *normal = region->normals.at + (size_t)side * (size_t)region->dimension;
    double sum = -region->levels.at[side];
    for (int d = 0; d < region->dimension; d++)
        sum += normal[d] * step[d];
    return sum;
}

static void move_to(Descent *descent, const double *step) {
    Limits limits = descent->local->limits;
    region_point(&descent->region, step, descent->point);
    for (int j = 0; j < descent->region.variables; j++)
        descent->point[j] = clamp(descent->point[j], limits.lower[j], limits.upper[j]);
}

static void keep_if_best(Descent *descent, const double *step) {
    const Region *region = &descent->region;
    for (int side = 0; side < region->levels.count; side++)
        if (!(side_excess(region, side, step) <=
              NLP_REGION_TOLERANCE * (1 + region->levels.at[side])))
            return;
    Merit merit = merit_at(descent->local->problem, descent->point);
    if (!merit_is_better(merit, descent->best))
        return;
    descent->best = merit;
    memcpy(descent->best_step, step, (size_t)region->dimension * sizeof(double));
}

static double objective(unsigned dimension, const double *step, double *reduced, void *data) {
    Descent *descent = data;
    const LocalProblem *local = descent->local;
    if (local->interrupted(local->owner))
        nlopt_force_stop(descent->optimiser);
    move_to(descent, step);
    keep_if_best(descent, step);
    double value = problem_gradient(local->problem, descent->point, descent->gradient);
    if (reduced)
        region_pull_back(&descent->region, descent->gradient, reduced);
    for (unsigned d = 0; reduced && d < dimension; d++)
        reduced[d] *= descent->objective_scale;
    return isnan(value) ? HUGE_VAL : value * descent->objective_scale;
}

static void linear_sides(unsigned count, double *excess, unsigned dimension, const double *step,
                         double *jacobian, void *data) {
    const Region *region = data;
    for (unsigned side = 0; side < count; side++)
        excess[side] = side_excess(region, (int)side, step);
    if (jacobian)
        memcpy(jacobian, region->normals.at, (size_t)count * dimension * sizeof(double));
}

static double nonlinear_side(unsigned dimension, const double *step, double *reduced, void *data) {
    (void)dimension;
    const RowSide *side = data;
    Descent *descent = side->descent;
    const TermList *terms = &side->row->terms;
    move_to(descent, step);
    memset(descent->gradient, 0, (size_t)descent->region.variables * sizeof(double));
    for (int t = 0; t < terms->count; t++)
        descent->gradient[terms->at[t].variable] = side->side * terms->at[t].coefficient;
    double activity =
        terms_value(terms, descent->point) +
        expression_gradient(&side->row->nonlinear, descent->point, side->side, descent->gradient);
    if (reduced)
        region_pull_back(&descent->region, descent->gradient, reduced);
    return isnan(activity) ? HUGE_VAL : side->side * (activity - side->bound);
}

// An equation goes in as two inequalities, which NLopt takes in any number.
static void add_constraints(Descent *descent, RowSide *sides) {
    const Problem *problem = descent->local->problem;
    Region *region = &descent->region;
    if (region->levels.count)
        nlopt_add_inequality_mconstraint(descent->optimiser, (unsigned)region->levels.count,
                                         linear_sides, region, NULL);
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        for (int side = -1; side <= 1 && row->nonlinear.count; side += 2) {
            *sides = (RowSide){descent, row, side, side > 0 ? row->upper : row->lower};
            if (row->lower == row->upper)
                sides->bound += side * NLP_ROW_TOLERANCE / 4;
            if (isfinite(sides->bound))
                nlopt_add_inequality_constraint(descent->optimiser, nonlinear_side, sides++, 0);
        }
    }
}

static void descend(Descent *descent, nlopt_algorithm algorithm) {
    Region *region = &descent->region;
    nlopt_opt optimiser = descent->optimiser = nlopt_create(algorithm, (unsigned)region->dimension);
    if (!optimiser)
        fatal_out_of_memory();
    RowSide *sides = NEW(RowSide, 2 * descent->local->problem->rows.count + 1);
    double *step = COPY(double, descent->best_step, region->dimension), value;
    const LocalProblem *local = descent->local;
    for (int d = 0; local->hint && algorithm == NLOPT_LD_SLSQP && d < region->dimension; d++) {
        int j = region->variable_of[d];
        step[d] = clamp((local->hint[j] - region->origin[j]) / local->scale[j], region->lower[d],
                        region->upper[d]);
    }
    nlopt_set_min_objective(optimiser, objective, descent);
    nlopt_set_lower_bounds(optimiser, region->lower);
    nlopt_set_upper_bounds(optimiser, region->upper);
    add_constraints(descent, sides);
    nlopt_set_xtol_abs1(optimiser, NLP_LEAST_STEP);
    nlopt_set_initial_step1(optimiser, 0.01);
    nlopt_set_maxeval(optimiser, MOST_EVALUATIONS);
    nlopt_optimize(optimiser, step, &value); // however it ends, the best point seen is kept
    nlopt_destroy(optimiser);
    free(step);
    free(sides);
}

static bool has_kinks(const Problem *problem) {
    bool kinks = expression_uses(&problem->objective.nonlinear, OP_ABS);
    for (int i = 0; i < problem->rows.count; i++)
        kinks = kinks || expression_uses(&problem->rows.at[i].nonlinear, OP_ABS);
    return kinks;
}

// SLSQP's first step is the gradient itself, so that should be near 1.
static void prepare(Descent *descent) {
    Region *region = &descent->region;
    double *reduced = NEW(double, region->dimension), steepest = 0;
    problem_gradient(descent->local->problem, region->origin, descent->gradient);
    region_pull_back(region, descent->gradient, reduced);
    for (int d = 0; d < region->dimension; d++) {
        steepest = greater(steepest, fabs(reduced[d]));
        region->lower[d] = greater(region->lower[d], -FARTHEST_STEP);
        region->upper[d] = lesser(region->upper[d], FARTHEST_STEP);
    }
    descent->objective_scale = 1 / clamp(steepest, 1e-3, 1e4 * (1 + fabs(descent->best.value)));
    free(reduced);
}

Merit local_minimise(const LocalProblem *local, double *point) {
    const Problem *problem = local->problem;
    Descent descent = {.local = local, .best = merit_at(problem, point)};
    if (isinf(descent.best.violation) ||
        !region_init(&descent.region, problem, local->limits, point, local->scale, MOST_DIMENSIONS))
        return descent.best;
    int dimension = descent.region.dimension;
    descent.point = point;
    descent.gradient = NEW(double, problem->variables.count);
    descent.best_step = NEW(double, dimension);
    prepare(&descent);
    if (dimension)
        descend(&descent, NLOPT_LD_SLSQP);
    if (dimension && dimension <= MOST_DIMENSIONS_WITHOUT_GRADIENTS && has_kinks(problem))
        descend(&descent, NLOPT_LN_COBYLA);
    move_to(&descent, descent.best_step);
    free(descent.gradient);
    free(descent.best_step);
    region_free(&descent.region);
    return merit_at(problem, point);
}
