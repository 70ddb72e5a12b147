// Helpers for the C tests.
#pragma once

// cmocka.h needs these first.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "task/settings.h"
#include "tests/support/brute_force.h"

#define TEST(name) static void name(void **state __attribute__((unused)))
#define assert_near(actual, expected, tolerance) \
    check_near(actual, expected, tolerance, __FILE__, __LINE__)

// The tolerance is relative to max(1, |expected|).
bool is_near(double actual, double expected, double tolerance);
void check_near(double actual, double expected, double tolerance, const char *file, int line);

Problem *parse_blp(const char *source);
// The caller frees the result's solution.
Result solve_alone(const Problem *problem, const Settings *settings);
// Fails, naming the seed, unless the settings prove the truth.
void expect_truth(const Problem *problem, const Settings *settings, Truth truth, int seed);

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#define LEAK_CHECKS(on) ((on) ? __lsan_enable() : __lsan_disable())
#else
#define LEAK_CHECKS(on) ((void)0)
#endif
