#include <immintrin.h>

#define LANES 8
#define KERNEL_SYMBOL KERNEL_AVX512
#define KERNEL_NAME "tableau (AVX-512)"
#define VECTOR_MAX _mm512_max_pd
#include "lp/kernel_body.h"
