#include "cli/command.h"
#include "io/result_json.h"
#include "verify/exact.h"
#include "verify/verify.h"

#include <math.h>
#include <stdio.h>

// clang-format off
static const Option VERIFY_OPTIONS[] = {
    {"tolerance", OPTION_REAL, offsetof(Arguments, tolerance), "TOL",
     "the violation allowed (default 1e-6, as in solve)", 0, 1},
    {"exact", OPTION_FLAG, offsetof(Arguments, exact), "",
     "also check the nearby vertex in rational arithmetic", 0, 0},
    {0},
};
// clang-format on

static void print_violations(const Verdict *verdict) {
    static const char *const titles[CHECK_COUNT] = {"Bound violation", "Integer violation",
                                                    "Row violation", "Follower's regret"};
    for (Check check = 0; check < CHECK_COUNT; check++) {
        const Violation *worst = &verdict->worst[check];
        if (check == CHECK_FOLLOWER && verdict->fault)
            continue;
        printf("%-20s %.3g", titles[check], worst->amount + 0.0);
        if (worst->name)
            printf(" at %s", worst->name);
        if (worst->amount > worst->allowed)
            printf(", over the %.3g allowed", worst->allowed);
        putchar('\n');
    }
}

static bool judge_exactly(const Problem *problem, const Claim *claim, double tolerance) {
    ExactVerdict verdict = follower_is_plain(problem)
                               ? verify_exactly(problem, claim->solution.point, tolerance)
                               : verify_conditions_exactly(problem, &claim->solution, tolerance);
    if (verdict.objective)
        printf("%-20s %s\n%-20s %.3g\n", "Exact objective", verdict.objective, "Distance to vertex",
               verdict.distance);
    free(verdict.objective);
    bool same_value = fabs(claim->objective - verdict.objective_value) <=
                      tolerance * fmax(1, fabs(claim->objective));
    if (verdict.verified && same_value)
        puts("Verified exactly: the vertex is feasible, and the follower optimal there");
    else
        printf("Not verified exactly: %s\n",
               verdict.verified ? "the vertex has another objective value" : verdict.fault);
    return verdict.verified && same_value;
}

static bool suits_exact(const Problem *problem, const Claim *claim, Error *error) {
    for (int j = 0; j < problem->variables.count; j++)
        if (problem->variables.at[j].level == FOLLOWER && problem->variables.at[j].integer)
            return FAIL_INPUT(error, problem->path, 0, "--exact needs continuous followers");
    if (follower_is_plain(problem) &&
        (problem->objective.nonlinear.count || problem_size(problem).nonlinear_rows))
        return FAIL_INPUT(error, problem->path, 0, "--exact needs a linear problem");
    return !claim->solution.ray ||
           FAIL_INPUT(error, NULL, 0, "--exact checks a point, and this result holds a ray");
}

static bool judge(const Problem *problem, const Claim *claim, double tolerance) {
    const Solution *solution = &claim->solution;
    if (!solution->point) {
        puts("Not verified: the result holds no point");
        return false;
    }
    Verdict verdict = verify_solution(problem, solution, tolerance);
    print_violations(&verdict);
    printf("%-20s %.10g\n", "Objective", verdict.objective + 0.0);
    if (!verdict_passes(&verdict)) {
        printf("Not verified: %s\n",
               verdict.fault ? verdict.fault : "the point is not bilevel feasible");
        return false;
    }
    if (fabs(claim->objective - verdict.objective) > tolerance * fmax(1, fabs(verdict.objective))) {
        printf("Not verified: the result states the objective as %.10g\n", claim->objective);
        return false;
    }
    puts(solution->ray
             ? "Verified: bilevel feasible along a ray on which the leader gains without limit"
             : "Verified: bilevel feasible at the stated value");
    return true;
}

static int run_verify(const Arguments *arguments, const void *world, Error *error) {
    (void)world;
    stackel_problem *loaded = load_problem(arguments, error);
    const Problem *problem = loaded ? loaded->model : NULL;
    Claim claim;
    if (!problem || !claim_read(arguments->operands.at[1], problem, &claim, error)) {
        stackel_problem_free(loaded);
        return exit_code_of(error);
    }
    bool verified = (!arguments->exact || suits_exact(problem, &claim, error)) &&
                    judge(problem, &claim, arguments->tolerance) &&
                    (!arguments->exact || judge_exactly(problem, &claim, arguments->tolerance));
    solution_free(&claim.solution);
    stackel_problem_free(loaded);
    return verified ? EXIT_SUCCESS : exit_code_of(error);
}

const Command VERIFY_COMMAND = {
    .name = "verify",
    .operands = "FILE RESULT.json",
    .summary =
        "Check that a result is bilevel feasible at its stated value: exit 0 if so, 1 if not.",
    .least_operands = 2,
    .most_operands = 2,
    .groups = {GROUP(SOURCE_OPTIONS, library.source, NULL), OWN_GROUP(VERIFY_OPTIONS)},
    .run = run_verify,
};
