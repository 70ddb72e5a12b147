#include "presolve/divisor.h"

#include <math.h>

// Up to this, numbers a millionth apart are different doubles.
static const double MILLION = 1e6, LARGEST = 1e9;

void divisor_add(Divisor *divisor, double number) {
    double scaled = rint(fabs(number) * MILLION);
    divisor->failed |= !(fabs(number) < LARGEST) || scaled / MILLION != fabs(number);
    for (int64_t other = divisor->failed ? 0 : (int64_t)scaled; other;) {
        int64_t rest = divisor->millionths % other;
        divisor->millionths = other;
        other = rest;
    }
}

double divisor_value(Divisor divisor) {
    return divisor.failed ? 0 : (double)divisor.millionths / MILLION;
}
