#include "base/bytes.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

static const char MALFORMED[] =
    "a message or a checkpoint is malformed; do all ranks run the same build?";

uint8_t *bytes_extend(Bytes *bytes, size_t size) {
    if (!bytes->data || bytes->size + size > bytes->capacity) {
        bytes->capacity = 2 * bytes->capacity + size + 32;
        bytes->data = mem_resize(bytes->data, bytes->capacity, 1);
    }
    bytes->size += size;
    return bytes->data + bytes->size - size;
}

void bytes_put_raw(Bytes *bytes, const void *data, size_t size) {
    if (size)
        memcpy(bytes_extend(bytes, size), data, size);
}

void bytes_put_int(Bytes *bytes, int64_t value) {
    uint64_t zigzag = value < 0 ? ~((uint64_t)value << 1) : (uint64_t)value << 1;
    for (; zigzag >= 0x80; zigzag >>= 7)
        *bytes_extend(bytes, 1) = (uint8_t)(zigzag | 0x80);
    *bytes_extend(bytes, 1) = (uint8_t)zigzag;
}

void bytes_put_double(Bytes *bytes, double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    uint8_t *out = bytes_extend(bytes, sizeof bits);
    for (size_t i = 0; i < sizeof bits; i++)
        out[i] = (uint8_t)(bits >> (8 * i));
}

void bytes_put_doubles(Bytes *bytes, const double *values, int count) {
    for (int i = 0; i < count; i++)
        bytes_put_double(bytes, values[i]);
}

void bytes_put_quarters(Bytes *bytes, const uint8_t *values, int count) {
    uint8_t *out = bytes_extend(bytes, ((size_t)count + 3) / 4);
    for (int i = 0; i < count; i++)
        out[i / 4] = (uint8_t)((i % 4 ? out[i / 4] : 0) | values[i] << (2 * (i % 4)));
}

void bytes_put_string(Bytes *bytes, const char *text) {
    bytes_put_int(bytes, (int64_t)strlen(text));
    bytes_put_raw(bytes, text, strlen(text));
}

void bytes_put_bytes(Bytes *bytes, const Bytes *inner) {
    bytes_put_int(bytes, (int64_t)inner->size);
    bytes_put_raw(bytes, inner->data, inner->size);
}

ByteReader bytes_reader(const Bytes *bytes) {
    return (ByteReader){bytes->data, bytes->size};
}

const uint8_t *bytes_get_raw(ByteReader *reader, size_t size) {
    if (size > reader->left)
        fatal(MALFORMED);
    reader->next += size;
    reader->left -= size;
    return reader->next - size;
}

int64_t bytes_get_int(ByteReader *reader) {
    uint64_t zigzag = 0;
    for (int shift = 0; shift < 64; shift += 7) {
        uint8_t byte = *bytes_get_raw(reader, 1);
        zigzag |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < 0x80)
            break;
    }
    return (int64_t)(zigzag & 1 ? ~(zigzag >> 1) : zigzag >> 1);
}

int bytes_get_index(ByteReader *reader, int64_t limit) {
    int64_t value = bytes_get_int(reader);
    if (value < 0 || value >= limit || value > INT32_MAX)
        fatal(MALFORMED);
    return (int)value;
}

double bytes_get_double(ByteReader *reader) {
    uint64_t bits = 0;
    const uint8_t *in = bytes_get_raw(reader, sizeof bits);
    for (size_t i = 0; i < sizeof bits; i++)
        bits |= (uint64_t)in[i] << (8 * i);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

double *bytes_get_doubles(ByteReader *reader, int count) {
    double *values = NEW(double, count);
    for (int i = 0; i < count; i++)
        values[i] = bytes_get_double(reader);
    return values;
}

void bytes_get_quarters(ByteReader *reader, uint8_t *values, int count) {
    const uint8_t *in = bytes_get_raw(reader, ((size_t)count + 3) / 4);
    for (int i = 0; i < count; i++)
        values[i] = (in[i / 4] >> (2 * (i % 4))) & 3;
}

char *bytes_get_string(ByteReader *reader) {
    size_t size = (size_t)bytes_get_int(reader);
    return mem_text((const char *)bytes_get_raw(reader, size), size);
}

Bytes bytes_get_bytes(ByteReader *reader) {
    size_t size = (size_t)bytes_get_int(reader);
    return (Bytes){mem_copy(bytes_get_raw(reader, size), size, 1), size, size};
}
