#include "api/handles.h"

_Static_assert((int)STACKEL_UNBOUNDED == (int)STATUS_UNBOUNDED &&
                   (int)STACKEL_OPEN == (int)STATUS_OPEN,
               "the statuses are numbered alike");

void stackel_result_free(stackel_result *result) {
    if (!result)
        return;
    solution_free(&result->result.solution);
    free(result->json);
    free(result);
}

stackel_status stackel_result_status(const stackel_result *result) {
    return (stackel_status)result->result.status;
}

double stackel_result_objective(const stackel_result *result) {
    return result->result.objective;
}

double stackel_result_bound(const stackel_result *result) {
    return result->result.bound;
}

const double *stackel_result_point(const stackel_result *result) {
    return result->result.solution.ray ? NULL : result->result.solution.point;
}

const double *stackel_result_follower_duals(const stackel_result *result) {
    return result->result.solution.ray ? NULL : result->result.solution.duals;
}

const char *stackel_result_json(const stackel_result *result) {
    return result->json;
}
