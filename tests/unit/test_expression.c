#include "tests/support/support.h"

#include <math.h>

static Problem *with_objective(const char *expression) {
    char *source = mem_format("leader\n min %s\n var x\nfollower\n var y\n min y\n", expression);
    Problem *problem = parse_blp(source);
    free(source);
    return problem;
}

TEST(the_grammar_gives_the_usual_values) {
    const double x = 3, y = 2;
    const struct {
        const char *text;
        double value;
        bool linear;
    } cases[] = {
        {"-x^2", -9, false},
        {"2^3^2 + x", 515, true},
        {"2^-1 x", 1.5, true},
        {"2 x^2", 18, false},
        {"25/9 x", 25.0 / 3, true},
        {"3(x - y) - -y", 5, true},
        {"x - y - 1", 0, true},
        {"(x + 1) / 4 / 2", 0.5, true},
        {"x^1 * (2 + 3)", 15, true},
        {"1.5e1x + .5 + 1.0D+01", 55.5, true},
        {"x +  # comment\n\n y", 5, true},
        {"(x\n + y)", 5, true},
        {"(20 - x) * (1 + y) + 3 x", 60, false},
        {"4 - 2 (x / y + x)", -5, false},
        {"exp(0.3 x) - 4 log(1 + y) + sin(2 x)", exp(0.9) - 4 * log(3) + sin(6), false},
        {"sqrt(x) * cos(y) + abs(y - x)", sqrt(3) * cos(2) + 1, false},
        {"sqrt(4) * x", 6, true},
    };
    for (int c = 0; c < COUNT_OF(cases); c++) {
        Problem *problem = with_objective(cases[c].text);
        assert_near(problem_objective(problem, LEADER, (double[]){x, y}), cases[c].value, 1e-14);
        assert_int_equal(problem->objective.nonlinear.count == 0, cases[c].linear);
        problem_free(problem);
    }
}

TEST(outside_a_domain_there_is_no_value) {
    const char *texts[] = {"log(x)", "sqrt(y)", "1 / x", "exp(-1 / x^2)", "0 * log(x)", "y^0.5"};
    for (int t = 0; t < COUNT_OF(texts); t++) {
        Problem *problem = with_objective(texts[t]);
        assert_true(isnan(problem_objective(problem, LEADER, (double[]){0, -1})));
        problem_free(problem);
    }
}

TEST(a_packed_problem_unpacks_to_the_same_bytes) {
    Problem *problem = parse_blp("leader\n var x integer >= -2\n max x * y + 1\n r: x^2 + y <= 3\n"
                                 "follower\n var y <= 4\n min y - x\n -1 <= x + y <= 2\n");
    Bytes first = {0}, second = {0};
    problem_pack(problem, &first);
    ByteReader reader = bytes_reader(&first);
    Problem *copy = problem_unpack(&reader);
    problem_pack(copy, &second);
    assert_int_equal(reader.left, 0);
    assert_int_equal(first.size, second.size);
    assert_memory_equal(first.data, second.data, first.size);
    assert_near(problem_objective(copy, LEADER, (double[]){2, 3}), 7, 0);
    free(first.data);
    free(second.data);
    problem_free(problem);
    problem_free(copy);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_grammar_gives_the_usual_values),
        cmocka_unit_test(outside_a_domain_there_is_no_value),
        cmocka_unit_test(a_packed_problem_unpacks_to_the_same_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
