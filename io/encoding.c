#include "io/encoding.h"

#include "base/memory.h"

#include <string.h>

enum { DOS_END_OF_FILE = 0x1a, NOT_A_CHARACTER = 0 };

static void put_utf8(Bytes *out, uint32_t code) {
    static const uint8_t lead[] = {0, 0xc0, 0xe0, 0xf0};
    int tail = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    uint8_t *at = bytes_extend(out, (size_t)tail + 1);
    at[0] = (uint8_t)(lead[tail] | code >> (6 * tail));
    for (int i = 1; i <= tail; i++)
        at[i] = (uint8_t)(0x80 | ((code >> (6 * (tail - i))) & 0x3f));
}

static bool is_surrogate(uint32_t code) {
    return code >= 0xd800 && code < 0xe000;
}

// 0 unless a well-formed multi-byte character starts here.
static size_t utf8_length(const uint8_t *at, size_t left) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    size_t length = 2 + (size_t)(at[0] >= 0xe0) + (size_t)(at[0] >= 0xf0);
    if (at[0] < 0xc0 || at[0] > 0xf4 || length > left)
        return 0;
    uint32_t code = at[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (at[i] & 0x3fU);
    }
    return code < smallest[length] || code > 0x10ffff || is_surrogate(code) ? 0 : length;
}

static bool is_utf8(const Bytes *bytes) {
    for (size_t i = 0, step; i < bytes->size; i += step) {
        step = bytes->data[i] < 0x80 ? 1 : utf8_length(bytes->data + i, bytes->size - i);
        if (!step)
            return false;
    }
    return true;
}

static void replace(Bytes *bytes, Bytes with) {
    free(bytes->data);
    *bytes = with;
}

static void convert_latin1(Bytes *bytes) {
    Bytes out = {0};
    for (size_t i = 0; i < bytes->size; i++)
        put_utf8(&out, bytes->data[i]);
    replace(bytes, out);
}

// Which byte of a UTF-16 unit is the high one, or -1 for other text. Without a byte-order mark,
// the zero half of a first ASCII character tells.
static int utf16_high_byte(const Bytes *bytes) {
    if (bytes->size < 2)
        return -1;
    uint8_t first = bytes->data[0], second = bytes->data[1];
    if ((first == 0xff && second == 0xfe) || (first && !second))
        return 1;
    return (first == 0xfe && second == 0xff) || (!first && second) ? 0 : -1;
}

static uint32_t utf16_unit(const Bytes *bytes, size_t at, int high) {
    if (at + 1 >= bytes->size)
        return NOT_A_CHARACTER;
    return (uint32_t)bytes->data[at + (size_t)high] << 8 | bytes->data[at + 1 - (size_t)high];
}

static void convert_utf16(Bytes *bytes, int high) {
    Bytes out = {0};
    for (size_t i = 0; i < bytes->size; i += 2) {
        uint32_t code = utf16_unit(bytes, i, high), next = utf16_unit(bytes, i + 2, high);
        if (code >> 10 == 0x36 && next >> 10 == 0x37) {
            code = 0x10000 + ((code & 0x3ff) << 10 | (next & 0x3ff));
            i += 2;
        }
        put_utf8(&out, is_surrogate(code) ? NOT_A_CHARACTER : code);
    }
    replace(bytes, out);
}

// Spellings that editors and word processors produce, and what each stands for.
static size_t rewrite_special(const uint8_t *at, size_t left, uint8_t **out) {
    static const struct {
        const char *from, *to;
    } specials[] = {{"\r\n", "\n"},        {"\r", "\n"},         {"\f", " "},
                    {"\v", " "},           {"\xef\xbb\xbf", ""}, {"\xc2\xa0", " "},
                    {"\xe2\x80\xaf", " "}, {"\xe2\x80\x8b", ""}, {"\xe2\x88\x92", "-"}};
    for (int s = 0; s < COUNT_OF(specials); s++) {
        size_t length = strlen(specials[s].from);
        if (length <= left && memcmp(at, specials[s].from, length) == 0) {
            if (*specials[s].to)
                *(*out)++ = (uint8_t)*specials[s].to;
            return length;
        }
    }
    return 0;
}

static bool tidy(Bytes *bytes, int *bad_line) {
    uint8_t *out = bytes->data;
    for (size_t i = 0; i < bytes->size;) {
        uint8_t byte = bytes->data[i];
        bool plain = (byte >= ' ' && byte < 0x80) || byte == '\n' || byte == '\t';
        size_t rewritten = plain ? 0 : rewrite_special(bytes->data + i, bytes->size - i, &out);
        i += rewritten ? rewritten : 1;
        if (rewritten || (byte == DOS_END_OF_FILE && i == bytes->size))
            continue;
        if (!plain && byte < ' ') {
            *bad_line = 1;
            for (const uint8_t *at = bytes->data; at < out; at++)
                *bad_line += *at == '\n';
            return false;
        }
        *out++ = byte;
    }
    bytes->size = (size_t)(out - bytes->data);
    return true;
}

bool encoding_normalise(Bytes *bytes, int *bad_line) {
    int high = utf16_high_byte(bytes);
    if (high >= 0)
        convert_utf16(bytes, high);
    else if (!is_utf8(bytes))
        convert_latin1(bytes);
    return !bytes->size || tidy(bytes, bad_line);
}

char *encoding_clean_copy(const char *text, size_t length) {
    Bytes bytes = {0};
    bytes_put_raw(&bytes, text, length);
    if (!is_utf8(&bytes))
        convert_latin1(&bytes);
    *bytes_extend(&bytes, 1) = 0;
    return (char *)bytes.data;
}
