#include "verify/activity.h"

#include "base/decimal.h"
#include "base/numeric.h"
#include "base/tolerances.h"

#include <float.h>
#include <math.h>

// Smaller terms are not worth asking for their digits, and larger whole ones may have lost some.
static const double LARGE_TERM = 1e3, LARGEST_WHOLE = 0x1p63;

void activity_add(Activity *activity, double coefficient, double value) {
    activity->value += (long double)coefficient * value;
    activity->magnitude += fabs(coefficient * value);
    activity->largest_coefficient = greater(activity->largest_coefficient, fabs(coefficient));
}

static double rounding_of_product(double coefficient, double value) {
    double size = fabs(coefficient * value);
    if (size < LARGE_TERM)
        return PRINTING_ERROR * size;
    if (coefficient == rint(coefficient) && value == rint(value) && size < LARGEST_WHOLE)
        return 0;
    return 2 * DBL_EPSILON * size + decimal_doubt(coefficient) * fabs(value) +
           decimal_doubt(value) * fabs(coefficient);
}

double rounding_of_bound(double bound) {
    return decimal_doubt(bound) + (bound == rint(bound) ? 0 : 2 * DBL_EPSILON * fabs(bound));
}

static inline void add_variable(Activity *activity, const Variable *variable, double coefficient,
                                double value) {
    double size = fabs(coefficient);
    if (variable->integer)
        activity->largest_of_integer = greater(activity->largest_of_integer, size);
    else
        activity->largest_coefficient = greater(activity->largest_coefficient, size);
    if (value == 0)
        return;
    activity->value += (long double)coefficient * value;
    if (variable->integer || value == variable->lower || value == variable->upper)
        activity->rounding += rounding_of_product(coefficient, value);
    else
        activity->magnitude += size * fabs(value);
}

void activity_add_variable(Activity *activity, const Variable *variable, double coefficient,
                           double value) {
    add_variable(activity, variable, coefficient, value);
}

Activity activity_of(const Problem *problem, const TermList *terms, const double *point) {
    Activity activity = {0};
    for (int t = 0; t < terms->count; t++) {
        int j = terms->at[t].variable;
        add_variable(&activity, &problem->variables.at[j], terms->at[t].coefficient, point[j]);
    }
    return activity;
}

Activity activity_along(const TermList *terms, const double *direction) {
    Activity activity = {0};
    for (int t = 0; t < terms->count; t++)
        activity_add(&activity, terms->at[t].coefficient, direction[terms->at[t].variable]);
    return activity;
}

double activity_allowance(const Activity *activity, double tolerance) {
    double largest = activity->largest_coefficient > 0 ? activity->largest_coefficient
                                                       : activity->largest_of_integer;
    double scale = largest > 0 ? lesser(1, largest) : 1;
    return tolerance * (scale + VERIFY_SHARE_OF_TERMS * activity->magnitude) + activity->rounding;
}

double activity_distance(const Activity *activity, double bound) {
    double distance = (double)(bound - activity->value);
    double rounding = activity->rounding + DBL_EPSILON * (activity->magnitude + fabs(bound));
    return isfinite(bound) && fabs(distance) <= rounding ? 0 : distance;
}
