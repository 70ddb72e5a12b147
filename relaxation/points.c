#include "relaxation/points.h"

#include "base/numeric.h"

#include <string.h>

void relaxation_read_point(Relaxation *relaxation) {
    const Lp *lp = relaxation->lp;
    const double *values = lp_values(lp), *lower = lp_lower(lp), *upper = lp_upper(lp);
    double noise = lp_is_strict(lp) || relaxation->exact ? 0 : LP_ZERO;
    for (int j = 0; j < relaxation->problem->variables.count; j++) {
        double value = clamp(fabs(values[j]) < noise ? 0 : values[j], lower[j], upper[j]);
        relaxation->point[j] = relaxation->unit[j] * value;
        relaxation->ray[j] = relaxation->on_ray ? relaxation->unit[j] * lp_ray(lp)[j] : 0;
    }
}

void relaxation_round_integers(Relaxation *relaxation) {
    for (int n = 0; n < relaxation->integers.count; n++) {
        double *value = &relaxation->point[relaxation->integers.at[n]];
        *value = round(*value);
    }
}

static bool deliver(Relaxation *relaxation, const double *ray) {
    const PointHooks *hooks = &relaxation->hooks;
    bool taken = hooks->offer ? hooks->offer(hooks->self, relaxation->point, ray)
                              : relaxation->host->offer(relaxation->host, relaxation->point, ray);
    if (taken && hooks->offer) {
        free(relaxation->best_point);
        relaxation->best_point =
            COPY(double, relaxation->point, relaxation->problem->variables.count);
    }
    return taken;
}

bool relaxation_offer_as_it_is(Relaxation *relaxation) {
    relaxation_round_integers(relaxation);
    return (relaxation->on_ray && deliver(relaxation, relaxation->ray)) ||
           deliver(relaxation, NULL);
}

static double largest_cost(const Relaxation *relaxation) {
    double largest = 0;
    for (int j = 0; j < relaxation->columns; j++)
        largest = greater(largest, fabs(lp_data(relaxation->lp)->columns.at[j].cost));
    return largest * relaxation->cost_unit;
}

// `blur` is how much of the LP's tolerance the point has used.
static bool needs_confirming(const Relaxation *relaxation, double blur) {
    const Problem *problem = relaxation->problem;
    if (relaxation->exact || relaxation->kind != CLASS_LINEAR || relaxation->nonlinear_rows ||
        !relaxation->hooks.confirm)
        return false;
    double value = problem->objective.sense * problem_objective(problem, LEADER, relaxation->point);
    if (!relaxation->on_ray && value >= relaxation->host->incumbent)
        return false;
    return (lp_is_strict(relaxation->lp) && (problem_is_tiny(problem) || blur > LP_LEAST_ENTRY)) ||
           blur * largest_cost(relaxation) > HARMLESS_BLUR * greater(1, fabs(value));
}

static bool offer(Relaxation *relaxation, double blur) {
    bool taken;
    if (needs_confirming(relaxation, blur) &&
        relaxation->hooks.confirm(relaxation->hooks.self, &taken))
        return taken;
    return relaxation_offer_as_it_is(relaxation);
}

bool relaxation_offer_point(Relaxation *relaxation, const double *point) {
    memmove(relaxation->point, point,
            (size_t)relaxation->problem->variables.count * sizeof(double));
    bool on_ray = relaxation->on_ray;
    relaxation->on_ray = false;
    bool taken = offer(relaxation, 0);
    relaxation->on_ray = on_ray;
    return taken;
}

bool relaxation_offer_solution(Relaxation *relaxation) {
    relaxation_read_point(relaxation);
    return offer(relaxation, lp_blur(relaxation->lp));
}

double relaxation_rounding_of_value(const Relaxation *relaxation) {
    const Lp *lp = relaxation->lp;
    double magnitude = fabs(relaxation->cost_offset) / relaxation->cost_unit;
    for (int j = 0; j < relaxation->columns; j++)
        magnitude += fabs(lp_data(lp)->columns.at[j].cost * lp_values(lp)[j]);
    return SUM_ROUNDING * magnitude;
}
