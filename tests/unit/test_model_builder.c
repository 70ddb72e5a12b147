// The library's model builder, through the public header alone.
#include "include/stackel.h"
#include "tests/support/support.h"

#include <math.h>
#include <string.h>

#define TERMS(count, ...)                         \
    .terms = (count), .variable = (const int[]) { \
        __VA_ARGS__                               \
    }
#define VALUES(...) ((const double[]){__VA_ARGS__})

enum { TOLL, ROAD, RAIL, PRICE };

// The commuter needs 10 trips, and pays 2 + toll by road or 9 by rail.
static stackel_model *commuter_model(void) {
    stackel_model *model = stackel_model_new();
    int commuter, need, price;
    assert_false(stackel_model_add_follower(model, "commuter", &commuter, NULL));
    assert_false(stackel_model_add_variable(model, STACKEL_LEADER, "toll", 0, INFINITY, 0, 0, 0));
    assert_false(stackel_model_add_variable(model, commuter, "road", 0, INFINITY, 0, NULL, NULL));
    assert_false(stackel_model_add_variable(model, commuter, NULL, 0, INFINITY, 0, NULL, NULL));
    stackel_sum trips = {-4, TERMS(2, ROAD, RAIL), VALUES(1, 1)};
    assert_false(stackel_model_add_row(model, commuter, "need", 6, &trips, 6, &need, NULL));
    stackel_sum cost = {0,        TERMS(2, ROAD, RAIL), VALUES(2, 9), 1, &(int){TOLL}, &(int){ROAD},
                        VALUES(1)};
    assert_false(stackel_model_set_objective(model, commuter, 0, &cost, NULL));
    for (int call = 0; call < 2; call++) {
        assert_false(stackel_model_dual(model, need, &price, NULL));
        assert_int_equal(price, PRICE);
    }
    return model;
}

TEST(a_toll_and_a_dual) {
    stackel_model *model = commuter_model();
    stackel_sum gain = {0, TERMS(1, PRICE), VALUES(1), 1, &(int){TOLL}, &(int){ROAD}, VALUES(1)};
    stackel_problem *problem;
    stackel_result *result;
    assert_false(stackel_model_set_objective(model, STACKEL_LEADER, 1, &gain, NULL));
    assert_false(stackel_model_build(model, NULL, &problem, NULL));
    stackel_model_free(model);
    assert_false(stackel_solve(problem, NULL, NULL, &result, NULL));
    assert_int_equal(stackel_result_status(result), STACKEL_OPTIMAL);
    assert_near(stackel_result_objective(result), 79, 1e-9);
    assert_near(stackel_result_point(result)[TOLL], 7, 1e-9);
    assert_near(stackel_result_follower_duals(result)[0], 9, 1e-9);
    assert_string_equal(stackel_problem_variable_name(problem, RAIL), "variable3");
    assert_non_null(strstr(stackel_result_json(result), "\"commuter\": 90"));
    stackel_result_free(result);
    stackel_problem_free(problem);
}

TEST(a_refused_call_changes_nothing) {
    stackel_model *model = commuter_model();
    stackel_sum stray = {0, TERMS(1, 17), VALUES(1)}, nothing = {0};
    const stackel_code codes[] = {
        stackel_model_add_follower(NULL, "a", NULL, NULL),
        stackel_model_add_follower(model, "commuter", NULL, NULL),
        stackel_model_add_variable(model, 1, "a", 0, 1, 0, NULL, NULL),
        stackel_model_add_variable(model, 0, "toll", 0, 1, 0, NULL, NULL),
        stackel_model_add_variable(model, 0, "a", NAN, 1, 0, NULL, NULL),
        stackel_model_add_row(model, 0, "a", 0, &stray, 1, NULL, NULL),
        stackel_model_add_row(model, 0, "a", 0, NULL, 1, NULL, NULL),
        stackel_model_dual(model, 1, NULL, NULL),
        stackel_model_set_objective(model, 0, 0, &nothing, NULL),
        stackel_model_build(model, NULL, NULL, NULL),
    };
    for (int c = 0; c < COUNT_OF(codes); c++)
        assert_int_equal(codes[c], STACKEL_BAD_INPUT);
    stackel_problem *problem;
    assert_false(stackel_model_build(model, NULL, &problem, NULL));
    assert_int_equal(stackel_problem_variables(problem), PRICE + 1);
    assert_int_equal(stackel_problem_rows(problem), 1);
    stackel_problem_free(problem);
    stackel_model_free(model);
}

TEST(a_concave_follower_is_refused_by_name) {
    stackel_model *model = commuter_model();
    int other, y;
    assert_false(stackel_model_add_follower(model, NULL, &other, NULL));
    assert_false(stackel_model_add_variable(model, other, "y", 0, 1, 0, &y, NULL));
    stackel_sum cost = {.products = 1, .first = &y, .second = &y, .weight = VALUES(-1)};
    assert_false(stackel_model_set_objective(model, other, 0, &cost, NULL));
    stackel_problem *problem;
    stackel_error error;
    assert_int_equal(stackel_model_build(model, NULL, &problem, &error), STACKEL_BAD_INPUT);
    assert_null(problem);
    assert_non_null(strstr(error.text, "y * y"));
    stackel_model_free(model);
}

static stackel_code set_formula(stackel_model *model, const stackel_step *steps, int count) {
    stackel_sum sum = {.steps = count, .step = steps};
    return stackel_model_set_objective(model, STACKEL_LEADER, 1, &sum, NULL);
}

TEST(a_formula_is_checked_and_its_values_add_up) {
    stackel_model *model = commuter_model();
    const stackel_step toll = {STACKEL_VARIABLE, TOLL, 0}, zero = {STACKEL_NUMBER, 0, 0};
    const stackel_step unfit[][3] = {
        {toll, {.operation = STACKEL_ADD}, toll},
        {toll, zero, {.operation = STACKEL_DIVIDE}},
        {toll, zero, {.operation = STACKEL_LOG}},
        {toll, toll, {.operation = STACKEL_ABS + 1}},
        {toll, {STACKEL_NUMBER, 0, NAN}, toll},
        {toll, {STACKEL_NUMBER, 0, 1e30}, {.operation = STACKEL_MULTIPLY}},
        {toll, {STACKEL_VARIABLE, 17, 0}, toll}};
    for (int u = 0; u < COUNT_OF(unfit); u++)
        assert_int_equal(set_formula(model, unfit[u], 3), STACKEL_BAD_INPUT);
    const stackel_step revenue[] = {
        toll, {STACKEL_VARIABLE, ROAD, 0}, {.operation = STACKEL_MULTIPLY}, {STACKEL_NUMBER, 0, 5}};
    stackel_problem *problem;
    stackel_result *result;
    assert_false(set_formula(model, revenue, COUNT_OF(revenue)));
    assert_false(stackel_model_set_name(model, "tolls", NULL));
    assert_false(stackel_model_build(model, NULL, &problem, NULL));
    assert_false(stackel_solve(problem, NULL, NULL, &result, NULL));
    assert_near(stackel_result_objective(result), 75, 1e-9);
    assert_non_null(strstr(stackel_result_json(result), "\"tolls\""));
    assert_int_equal(stackel_problem_write(problem, "tolls.mps", 0, NULL, NULL), STACKEL_BAD_INPUT);
    stackel_result_free(result);
    stackel_problem_free(problem);
    stackel_model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_toll_and_a_dual),
        cmocka_unit_test(a_refused_call_changes_nothing),
        cmocka_unit_test(a_formula_is_checked_and_its_values_add_up),
        cmocka_unit_test(a_concave_follower_is_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
