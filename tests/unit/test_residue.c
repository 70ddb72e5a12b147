// Every reader stores the double nearest to what the author's decimals add up to.
#include "io/lp_format.h"
#include "io/mps.h"
#include "model/products.h"
#include "model/squares.h"
#include "tests/support/support.h"

#include <math.h>
#include <string.h>

typedef struct {
    const char *text;
    double coefficient, lower, upper; // of x, and of the row
} Case;

static Problem *parse(bool (*read)(Text *text, Draft *draft), const char *source) {
    Bytes bytes = {0};
    bytes_put_raw(&bytes, source, strlen(source));
    Error error;
    Text text = {.path = "test", .error = &error, .warnings = &(Warnings){0}};
    Draft draft = draft_new("test");
    if (!text_adopt(&text, bytes) || !read(&text, &draft))
        fail_msg("%s", error.text);
    text_close(&text);
    return draft_finish(&draft, true);
}

static void expect_row(Problem *problem, Case expected) {
    const Row *row = &problem->rows.at[0];
    double coefficient = row->terms.count ? row->terms.at[0].coefficient : 0;
    if (coefficient != expected.coefficient || row->lower != expected.lower ||
        row->upper != expected.upper)
        fail_msg("%s gave %.17g <= %.17g x <= %.17g", expected.text, row->lower, coefficient,
                 row->upper);
    problem_free(problem);
}

static Problem *with_row(const char *row) {
    char *source = mem_format("leader\n var x\n min x\n %s\nfollower\n var y\n min y\n", row);
    Problem *problem = parse_blp(source);
    free(source);
    return problem;
}

TEST(rows_that_blp_and_lp_share) {
    const Case cases[] = {
        {"0.1 + 0.2 + x = 0.3", 1, 0, 0},
        {"x + 0.1 = 0.3", 1, 0.2, 0.2},
        {"x + 832491192.06 + 974274825.12 = 1806766017.18", 1, 0, 0},
        {"1e12 + 1e-6 + x = 1e12", 1, -1e-6, -1e-6},
        {"0.1 x + 0.2 x - 0.3 x = 1", 0, 1, 1},
        {"0.1 x + 0.2 x = 1", 0.3, 1, 1},
        {"1e12 x + 1e-6 x - 1e12 x = 1", 1e-6, 1, 1},
        {"0.1 + 0.2 <= x + 0.3 <= 0.7", 1, 0, 0.4},
        {"1e12 + 1e-6 <= x + 1e12 <= inf", 1, 1e-6, INFINITY},
        {"0.30000000000000004 x = 0.7000000000000001", 0.30000000000000004, 0.7000000000000001,
         0.7000000000000001},
    };
    for (int c = 0; c < COUNT_OF(cases); c++) {
        char *source = mem_format("min\n x\nst\n %s\nend\n", cases[c].text);
        expect_row(parse(lp_format_read, source), cases[c]);
        expect_row(with_row(cases[c].text), cases[c]);
        free(source);
    }
}

TEST(expressions_in_blp) {
    const Case cases[] = {
        {"3 (0.1 x + 0.2) = 0.6", 0.3, 0, 0},
        {"x / 3 + x / 7 = 10 x / 21 + 1/3 + 1/7", 0, 10.0 / 21, 10.0 / 21},
        {"(1e12 + 1e-6) * x = 1e12 x + 0.1^2", 1e-6, 0.01, 0.01},
        {"1.1^-2 * 1.21 x = 0.3 / 0.1", 1, 3, 3},
        {"x = sqrt(2) * sqrt(2) - 2", 1, 0, 0},
        {"x = sqrt(0.3 - 0.1 - 0.2) + abs(0.1 - 0.3)", 1, 0.2, 0.2},
        {"x = (0.1 + 0.2 - 0.3) * 1e19", 1, 0, 0},
    };
    for (int c = 0; c < COUNT_OF(cases); c++)
        expect_row(with_row(cases[c].text), cases[c]);
}

TEST(ranges_in_mps) {
    const Case cases[] = {{"G", 1, 0.1, 0.8}, {"E", 1, 0.1, 0.8}, {"L", 1, -0.6, 0.1}};
    for (int c = 0; c < COUNT_OF(cases); c++) {
        char *source = mem_format(
            "ROWS\n %s r\nCOLUMNS\n x r 1\nRHS\n r 0.1\nRANGES\n r 0.7\nENDATA\n", cases[c].text);
        expect_row(parse(mps_read_free, source), cases[c]);
        free(source);
    }
}

TEST(products_that_cancel_leave_nothing) {
    Problem *problem = with_row("(0.1 x + 0.7) * (3 y + 0.1) - (x + 7) * (0.3 y + 0.01) = 0");
    Products products;
    assert_true(products_of(&problem->rows.at[0].nonlinear, &products));
    Polynomial expanded = products_expand(&products);
    assert_true(expanded.constant == 0);
    assert_int_equal(expanded.terms.count + expanded.monomials.count, 0);
    polynomial_free(&expanded);
    products_free(&products);
    problem_free(problem);
}

TEST(a_product_leaves_no_cost_on_a_free_variable) {
    Problem *problem = parse_blp("leader\n var x\n min 0.1 * (3 + 0 x) * (x + 0 y) - 0.3 x\n"
                                 "follower\n var y\n min y\n");
    SquaresForm form = squares_form(problem);
    assert_true(form.linear[0] == 0);
    squares_form_free(&form);
    problem_free(problem);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_that_blp_and_lp_share),
        cmocka_unit_test(expressions_in_blp),
        cmocka_unit_test(ranges_in_mps),
        cmocka_unit_test(products_that_cancel_leave_nothing),
        cmocka_unit_test(a_product_leaves_no_cost_on_a_free_variable),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
