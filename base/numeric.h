// fmin and fmax are library calls, for the sake of NaN; these compile to one instruction.
#pragma once

static inline double lesser(double a, double b) {
    return a < b ? a : b;
}

static inline double greater(double a, double b) {
    return a > b ? a : b;
}

static inline double clamp(double value, double lower, double upper) {
    return lesser(greater(value, lower), upper);
}
