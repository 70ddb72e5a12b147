#include <immintrin.h>

#define LANES 4
#define KERNEL_SYMBOL KERNEL_AVX2
#define KERNEL_NAME "tableau (AVX2)"
#define VECTOR_MAX _mm256_max_pd
#include "lp/kernel_body.h"
