#include "base/random.h"
#include "base/sum.h"
#include "tests/support/support.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum { TRIALS = 20000 };

static void assert_same(double actual, double expected) {
    if (actual != expected)
        fail_msg("%.17g is not %.17g", actual, expected);
}

static double decimal(int64_t digits, int exponent) {
    char text[48];
    snprintf(text, sizeof text, "%" PRId64 "e%d", digits, exponent);
    return strtod(text, NULL);
}

static int64_t draw(Random *random, int digits) {
    int64_t value = 0;
    for (int d = 0; d < digits; d++)
        value = 10 * value + random_between(random, 0, 9);
    return random_between(random, 0, 1) ? value : -value;
}

TEST(residue_goes_and_small_terms_stay) {
    const double cases[][4] = {
        {0.1, 0.2, 0, 0.3},
        {0.1, 0.2, -0.3, 0},
        {832491192.06, 974274825.12, -1806766017.18, 0},
        {1e9, 1e-6, -1e9, 1e-6},
        {1e19, 1e-15, -1e19, 1e-15},
        {999999999.999999, 1e-12, -1e9, -9.99999e-7},
        {1000000000.000001, -1e9, 0, 1e-6},
        {9007199254740991, -9007199254740990, 0, 1},
        {0.30000000000000004, -0.3, 0, 0},
        {0.30000000000000004, 0, 0, 0.30000000000000004},
        {1.0 / 3, 1.0 / 6, 0, 0.5},
        {1e-300, 1e-300, 0, 2e-300},
        {0.1, INFINITY, 0.2, INFINITY},
    };
    for (int c = 0; c < COUNT_OF(cases); c++) {
        DecimalSum sum = {0};
        for (int t = 0; t < 3; t++)
            sum_add_term(&sum, cases[c][t]);
        assert_same(sum_value(sum), cases[c][3]);
    }
    assert_true(isnan(decimal_sum(INFINITY, -INFINITY)));
    assert_same(decimal_product(1e200, -1e200), -INFINITY);
}

TEST(sums_agree_with_whole_numbers) {
    Random random = {1};
    for (int trial = 0; trial < TRIALS; trial++) {
        int exponent = random_between(&random, -50, 30);
        int64_t total = 0, wanted = draw(&random, random_between(&random, 0, 14));
        DecimalSum sum = {0};
        for (int t = random_between(&random, 0, 8); t >= 0; t--) {
            int64_t term = draw(&random, random_between(&random, 1, 14));
            sum_add_term(&sum, decimal(term, exponent));
            total += term;
        }
        assert_same(sum_value(sum), decimal(total, exponent));
        sum_add_term(&sum, decimal(wanted - total, exponent));
        assert_same(sum_value(sum), decimal(wanted, exponent));
    }
}

TEST(products_and_quotients_agree_with_whole_numbers) {
    Random random = {2};
    for (int trial = 0; trial < TRIALS; trial++) {
        int64_t a = draw(&random, 7), b = draw(&random, 8) | 1;
        int p = random_between(&random, -20, 10), q = random_between(&random, -20, 10);
        double first = decimal(a, p), second = decimal(b, q), product = decimal(a * b, p + q);
        assert_same(decimal_product(first, second), product);
        assert_same(sum_value(sum_over(sum_of(product), sum_of(second))), first);
        DecimalSum fraction = sum_over(sum_of(first), sum_of(second));
        assert_same(sum_value(sum_minus(sum_times(fraction, sum_of(second)), sum_of(first))), 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(residue_goes_and_small_terms_stay),
        cmocka_unit_test(sums_agree_with_whole_numbers),
        cmocka_unit_test(products_and_quotients_agree_with_whole_numbers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
