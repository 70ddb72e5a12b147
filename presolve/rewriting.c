#include "presolve/rewriting.h"

#include "base/decimal.h"
#include "base/tolerances.h"

#include <math.h>

bool is_exact(DecimalSum sum, double *value) {
    *value = sum_value(sum);
    if (!isfinite(*value) || decimal_doubt(*value) != 0)
        return false;
    DecimalSum rest = sum_minus(sum, sum_of(*value));
    return fabs(rest.high) <= rest.error &&
           rest.error <= PRINTING_ERROR * SHORT_PRINTING_ERROR * (*value == 0 ? 1 : fabs(*value));
}

DecimalSum extreme_activity(const Rewriter *rewriter, const Row *row, bool most, int skip) {
    DecimalSum sum = sum_of(0);
    for (int t = 0; t < row->terms.count; t++) {
        Term term = row->terms.at[t];
        double end = rewriter->implied[(term.coefficient > 0) == most][term.variable];
        if (t != skip && end != 0)
            sum = sum_plus(sum, sum_times(sum_stated(term.coefficient), sum_stated(end)));
    }
    return sum;
}

// Implied bounds are found last, since fixing and substitution would outdate them.
bool rewrite(Reduction *reduction) {
    int variables = reduction->reduced->variables.count;
    Rewriter rewriter = {
        reduction, reduction->reduced, {NEW(double, variables), NEW(double, variables)}, 0};
    fix_unopposed(&rewriter);
    substitute_equations(&rewriter);
    round_sides(&rewriter);
    merge_duplicates(&rewriter);
    imply_bounds(&rewriter);
    tighten_coefficients(&rewriter);
    free(rewriter.implied[0]);
    free(rewriter.implied[1]);
    return rewriter.changes > 0;
}
