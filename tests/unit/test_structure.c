// What is found in models from practice, and how few nodes that leaves.
#include "follower/implied.h"
#include "follower/multipliers.h"
#include "io/read.h"
#include "tests/support/support.h"
#include "tests/support/switched.h"

#include <math.h>
#include <string.h>

typedef struct {
    const char *file, *formulation;
    double optimum;
    int64_t most_nodes;
} Model;

static const Model MODELS[] = {
    {"degenerate/grid-no-leader.blp", "covering", -34, 1},
    {"degenerate/path-nine-choices.blp", "covering", -11, 9},
    {"degenerate/grid-interdiction.blp", "covering", -35, 9},
    {"degenerate/knockout-37-choices.blp", "covering", 0, 37},
    {"structured/path-7-5-1.blp", "covering", 28, 4000},
    {"structured/flow-6-6-1.blp", "duality", 349, 20},
    {"structured/knapsack-30-1-1.blp", "duality", 560.191781, 1000},
    {"structured/hazmat-4-8-1.blp", "response", 2193, 500},
    {"structured/capacity-5-12-5-1.blp", "response", 2343.88, 20000},
    {"structured/forecast-2-60-1.blp.gz", "response", -944.323392, 3000},
};

static Problem *read_model(const char *file) {
    char *path = mem_format("%s/tests/data/%s", SOURCE_FOLDER, file);
    Warnings warnings = {0};
    Error error;
    Problem *problem = read_problem(&(ProblemSource){.path = path}, &warnings, &error);
    assert_non_null(problem);
    warnings_free(&warnings);
    free(path);
    return problem;
}

static void check_model(const Problem *problem, const Model *model) {
    Settings settings = settings_default();
    settings.node_limit = model->most_nodes + 1;
    Result result = solve_alone(problem, &settings);
    if (result.status != STATUS_OPTIMAL || strcmp(result.formulation, model->formulation) != 0)
        fail_msg("%s: %s on %s after %d nodes", model->file, status_name(result.status),
                 result.formulation, (int)result.counters.of[COUNT_NODES]);
    assert_near(result.objective, model->optimum, 1e-6);
    solution_free(&result.solution);
}

TEST(each_is_proven_in_few_nodes_however_it_is_written) {
    for (int m = 0; m < COUNT_OF(MODELS); m++) {
        Problem *problem = read_model(MODELS[m].file), *disguised = disguised_problem(problem, m);
        check_model(problem, &MODELS[m]);
        check_model(disguised, &MODELS[m]);
        problem_free(problem);
        problem_free(disguised);
    }
}

static void check_bounds(const char *follower, double first, double second) {
    char *text = mem_format("leader\n var p, q binary\n min p\nfollower\n%s", follower);
    Problem *problem = parse_blp(text);
    Structure structure = structure_of(problem);
    ParametricLp form =
        parametric_new(problem, &structure.follower_variables, &structure.follower_rows);
    Settings settings = settings_default();
    MultiplierBounds bounds = multiplier_bounds(&form, &settings);
    assert_int_equal(form.sides.count, 2);
    assert_true(fmin(bounds.most[0], bounds.most[1]) == first);
    assert_true(fmax(bounds.most[0], bounds.most[1]) == second);
    free(bounds.most);
    parametric_free(&form);
    structure_free(&structure);
    problem_free(problem);
    free(text);
}

TEST(a_knapsack_is_bounded_by_its_profits) {
    check_bounds(
        "var a, b >= 0\n max 5 a + 7 b\n 3 a + 2 b <= 4\n a + 4 b <= 4\n a + p <= 1\n b + q <= 1\n",
        5, 7);
}

TEST(a_path_is_bounded_by_its_delays) {
    check_bounds("var a, b, c, d >= 0\n min 2 a + 5 b + 3 c + 9 d\n a + b = 1\n c + d = a + b\n"
                 "a + p <= 1\n c + q <= 1\n",
                 3, 6);
}

TEST(a_flow_is_bounded_by_one) {
    check_bounds("var a, b, c, sent >= 0\n max sent\n a + b = sent\n a = c\n c + b = sent\n"
                 "a + 9 p <= 9\n b + 4 q <= 4\n",
                 1, 1);
}

TEST(a_general_follower_has_no_bound) {
    check_bounds(
        "var a, b, c >= 0 <= 9\n max a + c\n a - 2 b + c = 1\n 3 a + b - c = 2\n a + b + 5 c >= 1\n"
        "a + 9 p <= 9\n b + 4 q <= 4\n",
        INFINITY, INFINITY);
}

TEST(bounds_that_imply_each_other_are_kept) {
    Problem *problem = parse_blp("leader\n min a\nfollower\n var a, b, c, d >= 0 <= 5\n max a + c\n"
                                 "a = b\n c + d <= 5\n");
    Structure structure = structure_of(problem);
    bool *implied = implied_bounds(&structure);
    assert_false(implied[1] && implied[3]);
    assert_true(implied[5] && implied[7] && !implied[4] && !implied[6]);
    assert_int_equal(structure.blocks.count, 2);
    free(implied);
    structure_free(&structure);
    problem_free(problem);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_is_proven_in_few_nodes_however_it_is_written),
        cmocka_unit_test(a_knapsack_is_bounded_by_its_profits),
        cmocka_unit_test(a_path_is_bounded_by_its_delays),
        cmocka_unit_test(a_flow_is_bounded_by_one),
        cmocka_unit_test(a_general_follower_has_no_bound),
        cmocka_unit_test(bounds_that_imply_each_other_are_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
