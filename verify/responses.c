#include "verify/responses.h"

#include "verify/follower.h"

void check_responses(const Problem *problem, const double *point, double tolerance,
                     Verdict *verdict, double *duals) {
    check_follower(problem, point, tolerance, verdict, duals);
}
