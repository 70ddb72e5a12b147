#include "base/memory.h"

#include "base/error.h"

#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

static void *present(void *block) {
    if (!block)
        fatal_out_of_memory();
    return block;
}

// Never 0, so that NULL always means failure.
static size_t byte_count(size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX - CACHE_LINE)
        fatal_out_of_memory();
    return bytes ? bytes : 1;
}

void *mem_zeroed(size_t count, size_t size) {
    return present(calloc(byte_count(count, size), 1));
}

void *mem_resize(void *block, size_t count, size_t size) {
    return present(realloc(block, byte_count(count, size)));
}

void *mem_copy(const void *block, size_t count, size_t size) {
    void *copy = mem_resize(NULL, count, size);
    if (count)
        memcpy(copy, block, count * size);
    return copy;
}

void *mem_aligned(size_t count, size_t size) {
    size_t lines = (byte_count(count, size) + CACHE_LINE - 1) / CACHE_LINE;
    return present(aligned_alloc(CACHE_LINE, lines * CACHE_LINE));
}

void *mem_grow(void *block, int *capacity, size_t size) {
    if (*capacity > INT_MAX / 2)
        fatal_of_kind(ERROR_MEMORY, "out of memory: a list has over 2^30 entries");
    *capacity = *capacity ? 2 * *capacity : 16;
    return mem_resize(block, (size_t)*capacity, size);
}

char *mem_text(const char *text, size_t length) {
    char *copy = mem_zeroed(length + 1, 1);
    memcpy(copy, text, length);
    return copy;
}

char *mem_string(const char *text) {
    return mem_text(text, strlen(text));
}

char *mem_format(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = mem_zeroed(size, 1);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}
