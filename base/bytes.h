// Byte strings that mean the same on every machine: varints, and little-endian IEEE doubles.
#pragma once

#include <stddef.h>
#include <stdint.h>

// A zeroed Bytes is empty. Release with free(bytes.data).
typedef struct {
    uint8_t *data;
    size_t size, capacity;
} Bytes;

typedef struct {
    const uint8_t *next;
    size_t left;
} ByteReader;

// Appends `size` bytes for the caller to fill.
uint8_t *bytes_extend(Bytes *bytes, size_t size);
void bytes_put_raw(Bytes *bytes, const void *data, size_t size);
void bytes_put_int(Bytes *bytes, int64_t value);
void bytes_put_double(Bytes *bytes, double value);
void bytes_put_doubles(Bytes *bytes, const double *values, int count);
// Values below 4, four to a byte.
void bytes_put_quarters(Bytes *bytes, const uint8_t *values, int count);
void bytes_put_string(Bytes *bytes, const char *text);
void bytes_put_bytes(Bytes *bytes, const Bytes *inner);

// Reading past the end is fatal. The pointers and Bytes returned are the caller's.
ByteReader bytes_reader(const Bytes *bytes);
// Points into the bytes being read.
const uint8_t *bytes_get_raw(ByteReader *reader, size_t size);
int64_t bytes_get_int(ByteReader *reader);
// So is a value outside 0..limit - 1.
int bytes_get_index(ByteReader *reader, int64_t limit);
double bytes_get_double(ByteReader *reader);
double *bytes_get_doubles(ByteReader *reader, int count);
void bytes_get_quarters(ByteReader *reader, uint8_t *values, int count);
char *bytes_get_string(ByteReader *reader);
Bytes bytes_get_bytes(ByteReader *reader);
