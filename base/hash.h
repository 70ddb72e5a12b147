#pragma once

#include <stddef.h>
#include <stdint.h>

// FNV-1a. Checkpoints hold such hashes, so it must not change.
static inline uint64_t hash_bytes(const void *data, size_t size) {
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const uint8_t *)data)[i]) * 0x100000001b3U;
    return hash;
}
