// Between doubles and GMP's rationals.
#pragma once

#include <gmp.h>

// The shortest decimal that reads back as the value; if that is long, a fraction of small whole
// numbers that does.
void rational_from(mpq_t result, double value);
// The nearest double.
double rational_value(const mpq_t value);
// sum += a * b
void rational_add_product(mpq_t sum, const mpq_t a, const mpq_t b);

// All 0.
mpq_t *rationals_new(size_t count);
void rationals_free(mpq_t *values, size_t count);
