// Allocation that never returns NULL (see fatal), and growable lists. Release with free().
#pragma once

#include <stddef.h>
#include <stdlib.h>

enum { CACHE_LINE = 64 };

void *mem_zeroed(size_t count, size_t size) __attribute__((returns_nonnull));
void *mem_resize(void *block, size_t count, size_t size) __attribute__((returns_nonnull));
void *mem_copy(const void *block, size_t count, size_t size) __attribute__((returns_nonnull));
// Starts on a cache line and is not initialised.
void *mem_aligned(size_t count, size_t size) __attribute__((returns_nonnull));
void *mem_grow(void *block, int *capacity, size_t size) __attribute__((returns_nonnull));
char *mem_text(const char *text, size_t length) __attribute__((returns_nonnull));
char *mem_string(const char *text) __attribute__((returns_nonnull));
char *mem_format(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));

#define NEW(Type, count) ((Type *)mem_zeroed((size_t)(count), sizeof(Type)))
#define COPY(Type, block, count) ((Type *)mem_copy(block, (size_t)(count), sizeof(Type)))
#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

// A zeroed LIST is empty.
#define LIST(Type)           \
    struct {                 \
        Type *at;            \
        int count, capacity; \
    }

typedef LIST(int) Indices;

#define PUSH(list, ...)                                                              \
    do {                                                                             \
        if ((list).count >= (list).capacity)                                         \
            (list).at = mem_grow((list).at, &(list).capacity, sizeof((list).at[0])); \
        (list).at[(list).count] = (__VA_ARGS__);                                     \
        (list).count++;                                                              \
    } while (0)
