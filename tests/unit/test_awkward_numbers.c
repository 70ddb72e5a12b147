// STACKEL_SEEDS="FIRST COUNT" tries other seeds, and prints each model that fails.
#include "model/squares.h"
#include "tests/support/awkward.h"
#include "tests/support/rational_truth.h"
#include "tests/support/support.h"

#include <math.h>
#include <stdio.h>

enum { INTEGER_REACH = 5, NODE_LIMIT = 1000 };

static bool has_unbounded_variable(const Problem *problem) {
    for (int j = 0; j < problem->variables.count; j++)
        if (isinf(problem->variables.at[j].upper - problem->variables.at[j].lower))
            return true;
    return false;
}

// The enumeration sees only part of a lattice, so there the solver may do better. A nonconvex term
// may lack bounds, or need more nodes than it gets here, but must then bracket the optimum.
static bool agrees(const Problem *problem, Awkward kind, const Result *result, Truth truth) {
    double slack = 1e-6 * fmax(1, fabs(truth.value));
    if (kind == AWKWARD_LATTICE && result->status == STATUS_UNBOUNDED)
        return true;
    if (kind == AWKWARD_LATTICE && result->status == STATUS_OPTIMAL)
        return truth.status == STATUS_INFEASIBLE || result->objective <= truth.value + slack;
    bool excused = result->counters.of[COUNT_BOUNDLESS]
                       ? has_unbounded_variable(problem)
                       : result->stopped_by && objective_class(problem) != CLASS_LINEAR &&
                             objective_class(problem) != CLASS_CONVEX;
    if (result->status == STATUS_FEASIBLE && excused)
        return truth.status != STATUS_INFEASIBLE && !(result->bound > truth.value + slack) &&
               !(result->objective < truth.value - slack);
    return result->status == truth.status &&
           (truth.status != STATUS_OPTIMAL || fabs(result->objective - truth.value) <= slack);
}

// Each engine, the search without presolve, and SLCP where it applies.
static int count_failures(const Problem *problem, Awkward kind, Truth truth) {
    int failures = 0;
    for (int variant = 0; variant < 5; variant++) {
        Settings settings = settings_default();
        settings.node_limit = NODE_LIMIT;
        settings.time_limit = getenv("STACKEL_SEEDS") ? 0.5 : INFINITY;
        settings.no_presolve = variant == 1;
        settings.engine = variant == 2 ? ENGINE_GLPK : variant == 4 ? ENGINE_SPARSE : ENGINE_AUTO;
        settings.method = variant == 3 ? METHOD_SLCP : METHOD_BNB;
        if (variant == 3 && (kind == AWKWARD_QUADRATIC || problem_size(problem).integers))
            continue;
        Result result = solve_alone(problem, &settings);
        if (!agrees(problem, kind, &result, truth)) {
            print_error("variant %d: %s %.12g, expected %s %.12g %s\n", variant,
                        status_name(result.status), result.objective, status_name(truth.status),
                        truth.value, result.failure);
            failures++;
        }
        solution_free(&result.solution);
    }
    return failures;
}

static void check_kind(Awkward kind, long count) {
    char *seeds = getenv("STACKEL_SEEDS");
    long first = seeds ? strtol(seeds, &seeds, 10) : 0;
    count = seeds ? strtol(seeds, NULL, 10) : count;
    int failed = 0, optimal = 0;
    for (int seed = (int)first; seed < first + count; seed++) {
        char *text = awkward_model(kind, seed);
        Problem *problem = parse_blp(text);
        Truth truth = rational_truth(problem, INTEGER_REACH);
        optimal += truth.status == STATUS_OPTIMAL;
        if (count_failures(problem, kind, truth)) {
            fprintf(stderr, "# kind %d, seed %d\n%s\n", kind, seed, text);
            failed++;
        }
        problem_free(problem);
        free(text);
    }
    assert_int_equal(failed, 0);
    assert_true(optimal > count / 5);
}

TEST(decimal_data) {
    check_kind(AWKWARD_DECIMALS, 400);
}

TEST(fixed_variables) {
    check_kind(AWKWARD_FIXED, 100);
}

TEST(big_m_rows) {
    check_kind(AWKWARD_BIG_M, 300);
}

TEST(numbers_of_any_size) {
    check_kind(AWKWARD_SCALES, 400);
}

TEST(unbounded_integers) {
    check_kind(AWKWARD_LATTICE, 150);
}

TEST(quadratics_of_mixed_scale) {
    check_kind(AWKWARD_QUADRATIC, 300);
}

int main(int count, char **words) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decimal_data),       cmocka_unit_test(fixed_variables),
        cmocka_unit_test(big_m_rows),         cmocka_unit_test(numbers_of_any_size),
        cmocka_unit_test(unbounded_integers), cmocka_unit_test(quadratics_of_mixed_scale),
    };
    if (count > 1)
        cmocka_set_test_filter(words[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
