#include "lp/kernel.h"

#include "base/memory.h"

#include <string.h>

extern const Kernel KERNEL_PORTABLE, KERNEL_AVX2, KERNEL_AVX512;

const Kernel *kernel_choose(Simd allowed) {
#ifdef __x86_64__
    if (allowed <= SIMD_AVX512 && __builtin_cpu_supports("avx512f"))
        return &KERNEL_AVX512;
    if (allowed <= SIMD_AVX2 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return &KERNEL_AVX2;
#else
    (void)allowed;
#endif
    return &KERNEL_PORTABLE;
}

int kernel_width(int columns) {
    enum { WIDEST = CACHE_LINE / sizeof(double) };
    return (columns + WIDEST - 1) / WIDEST * WIDEST;
}

double *kernel_vector(size_t length) {
    return memset(mem_aligned(length, sizeof(double)), 0, length * sizeof(double));
}
