// Built once for each target, with TARGET defined as its function.
#include "tests/fuzz/targets.h"

#ifndef TARGET
#define TARGET fuzz_blp
#endif

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    TARGET(data, size);
    return 0;
}
