// Each kernel against plain loops. The eight-lane code is also built here for whatever instructions
// this machine has, so that it is tested where AVX-512 is absent.
#define LANES 8
#define KERNEL_SYMBOL KERNEL_EIGHT_LANES
#define KERNEL_NAME "eight lanes"
#include "lp/kernel_body.h"

#include "base/random.h"
#include "tests/support/support.h"

#include <math.h>

enum { WIDTH = 24, ROWS = 7, TRIALS = 300 };

typedef struct {
    _Alignas(CACHE_LINE) double rows[ROWS][WIDTH], reduced[WIDTH], rise[WIDTH], fall[WIDTH];
    double factors[ROWS];
} Sample;

static Sample sample(int seed) {
    Random random = {(uint64_t)seed};
    Sample made;
    for (int i = 0; i < ROWS; i++) {
        made.factors[i] = random_unit(&random) - 0.5;
        for (int j = 0; j < WIDTH; j++)
            made.rows[i][j] = random_between(&random, 0, 2) ? random_unit(&random) - 0.5 : 0;
    }
    for (int j = 0; j < WIDTH; j++) {
        int side = random_between(&random, -1, 1);
        made.rise[j] = side > 0;
        made.fall[j] = side < 0;
        made.reduced[j] = (side ? side : 1) * (0.1 + random_unit(&random));
    }
    return made;
}

static void check_arithmetic(const Kernel *kernel, const Sample *given) {
    Sample out = *given;
    double *targets[ROWS];
    const double *sources[ROWS];
    for (int i = 0; i < ROWS; i++) {
        targets[i] = out.rows[i];
        sources[i] = given->rows[i];
    }
    kernel->eliminate(targets, sources, given->factors, ROWS, given->reduced, WIDTH);
    kernel->accumulate(out.reduced, sources, given->factors, ROWS, WIDTH);
    kernel->scale(out.rise, given->rows[0], -3, WIDTH);
    for (int j = 0; j < WIDTH; j++) {
        double sum = given->reduced[j];
        for (int i = 0; i < ROWS; i++) {
            assert_near(out.rows[i][j], given->rows[i][j] + given->factors[i] * given->reduced[j],
                        1e-15);
            sum += given->factors[i] * given->rows[i][j];
        }
        assert_near(out.reduced[j], sum, 1e-14);
        assert_near(out.rise[j], -3 * given->rows[0][j], 0);
    }
}

static void check_choices(const Kernel *kernel, Sample *given, double sign) {
    Nonbasics nonbasics = {given->reduced, given->rise, given->fall, WIDTH};
    const double *row = given->rows[0];
    double norm = 0, speed = 0;
    int entering = -1;
    for (int j = 0; j < WIDTH; j++) {
        if (row[j] == 0 || !(sign * row[j] > 0 ? given->rise[j] : given->fall[j]))
            continue;
        norm += row[j] * row[j];
        entering = fabs(row[j] / given->reduced[j]) > speed ? j : entering;
        speed = fmax(speed, fabs(row[j] / given->reduced[j]));
    }
    assert_near(kernel->useful_norm(row, sign, &nonbasics), norm, 1e-14);
    assert_int_equal(kernel->dual_entering(row, sign, &nonbasics), entering);
    kernel->invert_costs(&nonbasics, given->rows[1], given->rows[2]);
    assert_near(kernel->steepest(row, sign, given->rows[1], given->rows[2], WIDTH), speed, 1e-14);
    assert_int_equal(kernel->primal_entering(&nonbasics), -1);
    if (entering >= 0)
        given->reduced[entering] *= -1;
    assert_int_equal(kernel->primal_entering(&nonbasics), entering);
}

// An odd length, and one cost that points at a bound which is absent.
static void check_pricing(const Kernel *kernel, Sample *given) {
    const double *costs = given->reduced, *values = given->rows[2];
    double *lower = given->rows[3], *upper = given->rows[4], bound = costs[0] * values[0];
    lower[0] = -INFINITY;
    upper[0] = INFINITY;
    for (int j = 1; j < WIDTH - 3; j++)
        bound += costs[j] * (costs[j] > 0 ? lower[j] : upper[j]);
    Lagrangian sum = {0};
    kernel->price_bounds(costs, lower, upper, values, WIDTH - 3, 0, &sum);
    assert_near(sum.bound, bound, 1e-14);
    assert_near(sum.doubt, fabs(costs[0]), 0);
}

TEST(kernels_match_plain_loops) {
    const Kernel *kernels[] = {&KERNEL_EIGHT_LANES, kernel_choose(SIMD_AVX512),
                               kernel_choose(SIMD_AVX2), kernel_choose(SIMD_PORTABLE)};
    for (int k = 0; k < COUNT_OF(kernels); k++)
        for (int seed = 0; seed < TRIALS; seed++) {
            Sample given = sample(seed);
            check_arithmetic(kernels[k], &given);
            check_choices(kernels[k], &given, seed % 2 ? 1 : -1);
            check_pricing(kernels[k], &given);
        }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(kernels_match_plain_loops)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
