#include "verify/leak.h"

#include "verify/activity.h"
#include "verify/verify.h"
#include "verify/vertex.h"

#include <math.h>

const char *leaking_row(const Problem *problem, const double *point, double tolerance,
                        bool switches_only) {
    bool has_integers = problem_size(problem).integers > 0;
    for (int i = 0; i < problem->rows.count && has_integers; i++) {
        const Row *row = &problem->rows.at[i];
        Activity activity = activity_of(problem, &row->terms, point);
        double bound = activity.value < row->lower ? row->lower : row->upper,
               excess = (double)fmaxl(row->lower - activity.value, activity.value - row->upper);
        if (excess <= 0 || row->nonlinear.count ||
            (switches_only && activity.largest_of_integer == 0))
            continue;
        if (excess > activity_allowance(&activity, LEAK_SHARE * tolerance) +
                         LEAK_SHARE * activity.magnitude + rounding_of_bound(bound))
            return row->name;
    }
    return NULL;
}

static bool leaks(const Problem *problem, const Solution *solution) {
    return leaking_row(problem, solution->point, DEFAULT_TOLERANCE, false);
}

bool solution_admitted(const Problem *problem, Solution *solution) {
    return (!leaks(problem, solution) && solution_passes(problem, solution)) ||
           (solution_clean(problem, solution) && !leaks(problem, solution));
}
