#include "verify/verify.h"

#include "model/products.h"
#include "verify/activity.h"
#include "verify/follower.h"
#include "verify/leak.h"
#include "verify/responses.h"

#include <math.h>

bool verdict_passes(const Verdict *verdict) {
    for (Check check = 0; check < CHECK_COUNT; check++)
        if (!(verdict->worst[check].amount <= verdict->worst[check].allowed))
            return false;
    return !verdict->fault;
}

static void note(Violation *worst, double amount, double allowed, const char *name) {
    if (amount > 0 && (!worst->name || amount * worst->allowed > worst->amount * allowed))
        *worst = (Violation){amount, allowed, name};
}

static double excess(long double value, double lower, double upper) {
    return (double)fmaxl(lower - value, value - upper);
}

static void check_variables(const Problem *problem, const double *point, double tolerance,
                            Verdict *verdict) {
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        if (!(fabs(point[j]) < 1e100))
            verdict->fault = "a value is too large, or not a number";
        note(&verdict->worst[CHECK_BOUNDS], excess(point[j], variable->lower, variable->upper),
             tolerance * (1 + VERIFY_SHARE_OF_TERMS * fabs(point[j])), variable->name);
        if (variable->integer)
            note(&verdict->worst[CHECK_INTEGRALITY], fabs(point[j] - round(point[j])), tolerance,
                 variable->name);
    }
}

static void check_rows(const Problem *problem, const double *point, double tolerance,
                       Verdict *verdict) {
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        Activity sum = activity_of(problem, &row->terms, point);
        if (row->nonlinear.count)
            activity_add(&sum, 1, expression_value(&row->nonlinear, point));
        if (isnan(sum.value))
            verdict->fault = "a row is outside the domain of one of its functions";
        double amount = excess(sum.value, row->lower, row->upper);
        if (amount > 0)
            sum.rounding += rounding_of_bound(sum.value < row->lower ? row->lower : row->upper);
        note(&verdict->worst[CHECK_ROWS], amount, activity_allowance(&sum, tolerance), row->name);
    }
}

// What passes for whole, or for within its bounds, is put there before any row sees it. Otherwise a
// large coefficient would turn that tolerance into a leak.
static double *substituted(const Problem *problem, const double *point) {
    double *exact = NEW(double, problem->variables.count);
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        exact[j] = variable->integer ? round(point[j])
                                     : fmin(fmax(point[j], variable->lower), variable->upper);
    }
    return exact;
}

static Verdict verify_point(const Problem *problem, const double *point, double tolerance,
                            double *duals) {
    Verdict verdict = {.objective = problem_objective_precisely(problem, LEADER, point)};
    if (!isfinite(verdict.objective))
        verdict.fault = "the objective is outside the domain of one of its functions";
    check_variables(problem, point, tolerance, &verdict);
    double *exact = substituted(problem, point);
    const double *checked = verdict_passes(&verdict) ? exact : point;
    check_rows(problem, checked, tolerance, &verdict);
    if (verdict_passes(&verdict) && leaking_row(problem, checked, tolerance, true))
        verdict.fault = "a flow passes a row that an integer variable has closed";
    if (!verdict.fault)
        check_responses(problem, checked, tolerance, &verdict, duals);
    free(exact);
    return verdict;
}

static bool leaves(const Activity *drift, double lower, double upper, double tolerance) {
    double allowed = RAY_TIGHTENING * tolerance * drift->magnitude;
    return (isfinite(lower) && drift->value < -allowed) ||
           (isfinite(upper) && drift->value > allowed);
}

// Along the ray a quadratic objective is curvature t^2 + slope t + its value at the start.
static bool gains_without_limit(const Problem *problem, const double *point, const double *ray,
                                double tolerance) {
    const Objective *objective = &problem->objective;
    Products products;
    if (!products_of(&objective->nonlinear, &products))
        return false;
    Activity slope = {0}, curvature = {0};
    for (int j = 0; j < problem->variables.count; j++)
        activity_add(&slope, objective->sense * problem->variables.at[j].cost[LEADER], ray[j]);
    for (int p = 0; p < products.count; p++) {
        double start[2], drift[2], weight = objective->sense * products.at[p].weight;
        for (int f = 0; f < 2; f++) {
            const Summands *factor = &products.at[p].factor[f];
            Activity moving = activity_along(&factor->terms, ray);
            start[f] = factor->constant + terms_value(&factor->terms, point);
            drift[f] = leaves(&moving, 0, 0, RAY_TIGHTENING * tolerance) ? (double)moving.value : 0;
        }
        activity_add(&curvature, weight, drift[0] * drift[1]);
        activity_add(&slope, weight, start[0] * drift[1]);
        activity_add(&slope, weight, start[1] * drift[0]);
    }
    products_free(&products);
    return leaves(&curvature, 0, INFINITY, tolerance) ||
           (!leaves(&curvature, -INFINITY, 0, RAY_TIGHTENING * RAY_TIGHTENING * tolerance) &&
            leaves(&slope, 0, INFINITY, tolerance));
}

static bool moves(const Expression *expression, const double *ray) {
    for (int n = 0; n < expression->count; n++)
        if (expression->at[n].operation == OP_VARIABLE && ray[expression->at[n].variable] != 0)
            return true;
    return false;
}

static const char *ray_fault(const Problem *problem, const double *point, const double *ray,
                             double tolerance) {
    for (int j = 0; j < problem->variables.count; j++) {
        const Variable *variable = &problem->variables.at[j];
        if ((isfinite(variable->lower) && ray[j] < 0) || (isfinite(variable->upper) && ray[j] > 0))
            return "the ray leaves a variable's bounds";
    }
    for (int i = 0; i < problem->rows.count; i++) {
        const Row *row = &problem->rows.at[i];
        Activity drift = activity_along(&row->terms, ray);
        bool bends = row->nonlinear.count && (row->level == LEADER || moves(&row->nonlinear, ray));
        if (bends || leaves(&drift, row->lower, row->upper, tolerance))
            return "the ray may leave a row's bounds";
    }
    return gains_without_limit(problem, point, ray, tolerance)
               ? NULL
               : "the leader does not gain without limit along the ray";
}

// With constant costs the regret is concave along a ray and never negative, so if it is 0 at one
// inner point it is 0 throughout. Integer points recur on the ray because the data are rational.
static Verdict verify_ray(const Problem *problem, const double *point, const double *ray,
                          double tolerance, double *duals) {
    Verdict verdict = verify_point(problem, point, tolerance, duals);
    if (!verdict.fault)
        verdict.fault = ray_fault(problem, point, ray, tolerance);
    if (!verdict_passes(&verdict))
        return verdict;
    double size = 1, length = 0;
    for (int j = 0; j < problem->variables.count; j++) {
        size = fmax(size, fabs(point[j]));
        length = fmax(length, fabs(ray[j]));
    }
    double *inner = NEW(double, problem->variables.count);
    for (int j = 0; j < problem->variables.count; j++)
        inner[j] = point[j] + 1000 * size * (ray[j] / length);
    if (conditions_move(problem))
        check_followers_along(problem, point, ray, inner, tolerance, &verdict);
    else
        check_responses(problem, inner, tolerance, &verdict, duals);
    free(inner);
    return verdict;
}

Verdict verify_solution(const Problem *problem, const Solution *solution, double tolerance) {
    return solution->ray
               ? verify_ray(problem, solution->point, solution->ray, tolerance, solution->duals)
               : verify_point(problem, solution->point, tolerance, solution->duals);
}

bool solution_passes(const Problem *problem, const Solution *solution) {
    Verdict verdict = verify_solution(problem, solution, DEFAULT_TOLERANCE);
    return verdict_passes(&verdict);
}
