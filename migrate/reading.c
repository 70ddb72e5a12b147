#include "migrate/reading.h"

#include "io/read.h"

typedef struct {
    ProblemSource source;
    Problem *problem;
} Rereading;

static void read_again(void *self) {
    Rereading *rereading = self;
    Warnings warnings = {0};
    Error unused;
    rereading->problem = read_problem(&rereading->source, &warnings, &unused);
    warnings_free(&warnings);
}

Problem *format1_reading(const Problem *problem, uint64_t hash) {
    Rereading rereading = {{problem->source_path, problem->aux_path, problem->relaxed}, NULL};
    Error unused;
    sum_use_doubles(true);
    if (problem->source_path)
        run_guarded(read_again, &rereading, &unused);
    sum_use_doubles(false);
    if (rereading.problem && problem_hash(rereading.problem) == hash)
        return rereading.problem;
    problem_free(rereading.problem);
    return NULL;
}
