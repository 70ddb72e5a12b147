// What libFuzzer drives, and what replays its findings. Each must survive any bytes.
#pragma once

#include <stddef.h>
#include <stdint.h>

void fuzz_blp(const uint8_t *data, size_t size);
void fuzz_mps(const uint8_t *data, size_t size);
void fuzz_lp(const uint8_t *data, size_t size);
// For tests/data/sections.mps.
void fuzz_aux(const uint8_t *data, size_t size);
// For tests/data/resumable.blp. A checkpoint's checksum is mended first, or nothing would get past
// it.
void fuzz_result(const uint8_t *data, size_t size);
void fuzz_checkpoint(const uint8_t *data, size_t size);
