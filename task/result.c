#include "task/result.h"

#include <math.h>

double solution_value(const Solution *solution, const Problem *problem) {
    if (!solution->point)
        return INFINITY;
    if (solution->ray)
        return -INFINITY;
    return problem->objective.sense * problem_objective_precisely(problem, LEADER, solution->point);
}

void solution_pack(const Solution *solution, const Problem *problem, Bytes *bytes) {
    bytes_put_doubles(bytes, solution->point, problem->variables.count);
    bytes_put_doubles(bytes, solution->duals, problem->rows.count);
    bytes_put_int(bytes, solution->ray != NULL);
    if (solution->ray)
        bytes_put_doubles(bytes, solution->ray, problem->variables.count);
}

Solution solution_unpack(ByteReader *reader, const Problem *problem) {
    Solution solution = {.point = bytes_get_doubles(reader, problem->variables.count)};
    solution.duals = bytes_get_doubles(reader, problem->rows.count);
    if (bytes_get_int(reader))
        solution.ray = bytes_get_doubles(reader, problem->variables.count);
    return solution;
}

Solution solution_copy(const Solution *solution, const Problem *problem) {
    int count = problem->variables.count;
    return (Solution){COPY(double, solution->point, count),
                      COPY(double, solution->duals, problem->rows.count),
                      solution->ray ? COPY(double, solution->ray, count) : NULL};
}

void solution_free(Solution *solution) {
    free(solution->point);
    free(solution->duals);
    free(solution->ray);
    *solution = (Solution){0};
}

const char *status_name(Status status) {
    static const char *const names[] = {"open", "feasible", "optimal", "infeasible", "unbounded"};
    return names[status];
}

const char *stop_reason_name(StopReason reason) {
    static const char *const names[] = {NULL, "time", "nodes", "signal", "memory", "error"};
    return names[reason];
}

const char *infeasibility_text(Infeasibility reason) {
    static const char *const texts[] = {NULL, "the rows have no common point",
                                        "the follower is always unbounded",
                                        "the follower's responses break the leader's rows",
                                        ("the rows have no common integer point, or the follower's "
                                         "responses break the leader's rows")};
    return texts[reason];
}

const char *unproven_text(const Result *result) {
    static const char *const stops[] = {NULL,
                                        "the time limit was reached",
                                        "the node limit was reached",
                                        "a signal stopped the run",
                                        "memory ran out",
                                        "an error stopped the run"};
    const int64_t *counts = result->counters.of;
    if (result->status > STATUS_FEASIBLE || result->stopped_by)
        return result->status > STATUS_FEASIBLE ? NULL : stops[result->stopped_by];
    if (result->lacks_proof)
        return result->lacks_proof;
    if (counts[COUNT_UNPROVEN])
        return "a general nonlinear objective or row gets only local solves";
    if (counts[COUNT_BOUNDLESS])
        return "a nonconvex term has no bounds; bound its variables for a proof";
    return "rounding left nodes undecided, and rational arithmetic could not settle them; bring "
           "the model's largest and smallest numbers closer together";
}

const char *counter_name(Counter counter) {
#define AS_KEY(identifier, key) key,
    static const char *const names[] = {COUNTERS(AS_KEY)};
#undef AS_KEY
    return names[counter];
}

double relative_gap(double objective, double bound) {
    if (!isfinite(objective) || !isfinite(bound))
        return INFINITY;
    return fabs(objective - bound) / fmax(1, fabs(objective));
}
