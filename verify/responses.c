#include "verify/responses.h"

#include "model/integer_follower.h"
#include "verify/follower.h"
#include "verify/integer_followers.h"

void check_responses(const Problem *problem, const double *point, double tolerance,
                     Verdict *verdict, double *duals) {
    if (has_integer_follower(problem))
        check_integer_followers(problem, point, tolerance, verdict, duals);
    else
        check_follower(problem, point, tolerance, verdict, duals);
}
