// What each reduction makes of a problem that needs it, and what it must leave alone.
#include "presolve/reduction.h"
#include "tests/support/support.h"

#define NO_FOLLOWER "follower\n min 0\n"

typedef struct {
    Problem *problem;
    Reduction *reduction;
    const Variable *variables;
    const Row *rows;
} Case;

static Case reduce(const char *source, int variables, int rows) {
    Problem *problem = parse_blp(source);
    Reduction *reduction = reduction_new(problem, &(Settled){0});
    assert_int_equal(reduction->reduced->variables.count, variables);
    assert_int_equal(reduction->reduced->rows.count, rows);
    return (Case){problem, reduction, reduction->reduced->variables.at,
                  reduction->reduced->rows.at};
}

static void finish(Case own) {
    reduction_free(own.reduction);
    problem_free(own.problem);
}

TEST(rows_bound_integer_variables_in_decimals) {
    Case own = reduce(
        "leader\n var a, b integer >= 0\n max a + b\n 0.1 a + 0.2 b <= 0.3\n" NO_FOLLOWER, 2, 1);
    assert_true(own.variables[0].upper == 3 && own.variables[1].upper == 1);
    finish(own);
}

TEST(a_big_m_shrinks_to_an_implied_bound) {
    Case own = reduce("leader\n var z binary\n var v, w >= 0\n max v + w - z\n v - 1000 z <= 0\n v "
                      "+ 2 w <= 0.7\n" NO_FOLLOWER,
                      3, 2);
    assert_true(own.rows[0].terms.at[0].coefficient == -0.7 && own.rows[0].upper == 0);
    assert_true(own.variables[1].upper == 0.7);
    finish(own);
}

TEST(a_side_is_rounded_to_the_divisor) {
    Case own = reduce("leader\n var a, b integer\n max a\n 0.6 a - 1.5 b <= 1\n" NO_FOLLOWER, 2, 1);
    assert_true(own.rows[0].upper == 0.9);
    finish(own);
    own = reduce("leader\n var a, b integer\n max a\n 2 a - 2 b = 1\n" NO_FOLLOWER, 2, 1);
    assert_true(own.rows[0].lower > own.rows[0].upper);
    finish(own);
}

TEST(multiples_of_a_row_are_merged) {
    Case own = reduce("leader\n var a integer\n var b\n max a\n 0.1 a + 0.7 b <= 1\n -0.3 a - 2.1 "
                      "b <= 0.6\n" NO_FOLLOWER,
                      2, 1);
    assert_true(own.rows[0].lower == -0.2 && own.rows[0].upper == 1);
    finish(own);
}

TEST(a_variable_that_nothing_opposes_is_fixed) {
    Case own = reduce("leader\n var a, b integer\n var c >= 2\n min a + c\n a - b + c <= 9\n a + b "
                      ">= 0\n" NO_FOLLOWER,
                      2, 2);
    assert_true(own.reduction->fixed[2] == 2 && own.reduction->reduced->objective.constant == 2);
    finish(own);
}

TEST(an_equation_is_solved_for_a_variable_that_comes_back) {
    Case own = reduce("leader\n var a, b integer\n var c >= 0\n min c + b\n 2 c - a = 3\n "
                      "c + b >= 4\n a + 4 b <= 99\n" NO_FOLLOWER,
                      2, 2);
    assert_true(own.variables[0].lower == -3 && own.variables[0].cost[LEADER] == 0.5);
    double *point = reduction_expand(own.reduction, own.problem, (double[]){5, 0}, false);
    double *ray = reduction_expand(own.reduction, own.problem, (double[]){2, 1}, true);
    assert_true(point[2] == 4 && ray[2] == 1);
    free(point);
    free(ray);
    finish(own);
}

TEST(no_row_is_rewritten_in_rounded_numbers) {
    finish(reduce("leader\n var a, b integer\n var c >= 0\n min c + b\n 3 c - a = 3\n "
                  "c + b >= 4\n a + 4 b <= 99\n" NO_FOLLOWER,
                  3, 3));
}

TEST(the_followers_problem_stays_as_it_is) {
    Case own = reduce("leader\n var z binary\n var x >= 0 <= 5\n min x - y + z\n y + z <= 3\n"
                      "follower\n var y >= 0 <= 10\n max y\n y - 1000 z + x <= 2\n",
                      3, 2);
    assert_true(own.variables[2].upper == 10 && own.rows[1].upper == 2);
    for (int t = 0; t < 3; t++)
        assert_true(own.rows[1].terms.at[t].coefficient ==
                    own.problem->rows.at[1].terms.at[t].coefficient);
    finish(own);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_bound_integer_variables_in_decimals),
        cmocka_unit_test(a_big_m_shrinks_to_an_implied_bound),
        cmocka_unit_test(a_side_is_rounded_to_the_divisor),
        cmocka_unit_test(multiples_of_a_row_are_merged),
        cmocka_unit_test(a_variable_that_nothing_opposes_is_fixed),
        cmocka_unit_test(an_equation_is_solved_for_a_variable_that_comes_back),
        cmocka_unit_test(no_row_is_rewritten_in_rounded_numbers),
        cmocka_unit_test(the_followers_problem_stays_as_it_is),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
