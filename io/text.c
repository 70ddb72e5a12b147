#include "io/text.h"

#include "base/nearest.h"
#include "base/number.h"
#include "io/encoding.h"
#include "io/limits.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

enum { READ_CHUNK = 1 << 16, MOST_WARNINGS = 20 };

void warnings_free(Warnings *warnings) {
    for (int w = 0; w < warnings->count; w++)
        free(warnings->at[w]);
    free(warnings->at);
    *warnings = (Warnings){0};
}

static int count_lines(const Bytes *bytes) {
    int lines = 1;
    for (size_t i = 0; i < bytes->size; i++)
        lines += bytes->data[i] == '\n';
    return lines;
}

static bool refuse_size(const Text *text) {
    return TEXT_FAIL(text, "the file holds more than the limit of %d MiB", MAX_FILE_BYTES >> 20);
}

static bool read_stream(Text *text, gzFile stream, Bytes *bytes) {
    for (int got = READ_CHUNK; got == READ_CHUNK;) {
        got = gzread(stream, bytes_extend(bytes, READ_CHUNK), READ_CHUNK);
        bytes->size -= (size_t)(READ_CHUNK - (got < 0 ? 0 : got));
        if (bytes->size > MAX_FILE_BYTES)
            return refuse_size(text);
    }
    int code;
    gzerror(stream, &code);
    if (code == Z_OK)
        return true;
    if (code == Z_ERRNO)
        return TEXT_FAIL(text, "cannot be read: %s", strerror(errno));
    text->line = count_lines(bytes);
    return TEXT_FAIL(text, "the gzip stream is %s", code == Z_BUF_ERROR ? "cut off" : "damaged");
}

static bool read_bytes(Text *text, Bytes *bytes) {
    struct stat status;
    if (stat(text->path, &status) == 0 && status.st_size > MAX_FILE_BYTES)
        return refuse_size(text);
    gzFile stream = gzopen(text->path, "rb");
    if (!stream)
        return TEXT_FAIL(text, "cannot be opened: %s", strerror(errno));
    bool read = read_stream(text, stream, bytes);
    gzclose(stream);
    return read;
}

bool text_adopt(Text *text, Bytes bytes) {
    if (!encoding_normalise(&bytes, &text->line)) {
        free(bytes.data);
        return TEXT_FAIL(text, "this is not a text file: it holds a control character");
    }
    *bytes_extend(&bytes, 1) = 0;
    text->data = text->next = (char *)bytes.data;
    return true;
}

bool text_open(Text *text, const char *path, Warnings *warnings, Error *error) {
    *text = (Text){.path = path, .error = error, .warnings = warnings};
    Bytes bytes = {0};
    if (read_bytes(text, &bytes))
        return text_adopt(text, bytes);
    free(bytes.data);
    return false;
}

void text_close(Text *text) {
    free(text->data);
    text->data = text->next = NULL;
}

void text_warn(const Text *text, const char *format, ...) {
    if (text->warnings->count == MOST_WARNINGS)
        PUSH(*text->warnings, mem_format("%s: further warnings are left out", text->path));
    if (text->warnings->count > MOST_WARNINGS)
        return;
    char cause[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    PUSH(*text->warnings, mem_format("%s:%d: warning: %s", text->path, text->line, cause));
}

char *text_next_line(Text *text) {
    char *line = text->next;
    if (!*line)
        return NULL;
    text->line++;
    text->next += strcspn(line, "\n");
    if (*text->next)
        *text->next++ = 0;
    return line;
}

static bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

char *text_next_word(char **rest) {
    char *word = *rest;
    while (is_blank(*word))
        word++;
    char *end = word;
    while (*end && !is_blank(*end))
        end++;
    *rest = *end ? end + 1 : end;
    *end = 0;
    return *word ? word : NULL;
}

char *text_trimmed(char *text) {
    text += strspn(text, " \t");
    for (size_t length = strlen(text); length && strchr(" \t", text[length - 1]);)
        text[--length] = 0;
    return text;
}

int lower_case(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool same_word(const char *a, const char *b) {
    for (; *a && lower_case(*a) == lower_case(*b); a++)
        b++;
    return !*a && !*b;
}

int word_index(const char *word, const char *const *list) {
    for (int i = 0; list[i]; i++)
        if (same_word(word, list[i]))
            return i;
    return -1;
}

bool text_bound(const Text *text, const char *word, double *value) {
    const char *digits = word + (*word == '+' || *word == '-');
    size_t length = number_scan(digits, "eEdD", value);
    if (!length && (same_word(digits, "inf") || same_word(digits, "infinity")))
        *value = INFINITY;
    else if (digits[length] == ',')
        return TEXT_FAIL(text,
                         "'%.60s' has a comma; write numbers with a decimal point and no "
                         "separators",
                         word);
    else if (!length || digits[length])
        return TEXT_FAIL(text, "'%.60s' is not a number", word);
    *value = copysign(*value >= INFINITE_BOUND ? INFINITY : *value, *word == '-' ? -1 : 1);
    return true;
}

bool text_coefficient(const Text *text, const char *word, double *value) {
    return text_bound(text, word, value) &&
           (isfinite(*value) ||
            TEXT_FAIL(text, "the coefficient %.60s is too large; the limit is %g", word,
                      INFINITE_BOUND));
}

bool text_check_name(const Text *text, const char *name) {
    return strlen(name) <= MAX_NAME_BYTES ||
           TEXT_FAIL(text, "a name is longer than the limit of %d bytes", MAX_NAME_BYTES);
}

bool text_find(const Text *text, const NameTable *table, const char *kind, const char *name,
               int *index) {
    *index = names_find(table, name);
    if (*index != NAME_UNKNOWN)
        return true;
    Nearest nearest = {.word = name};
    nearest_consider_table(&nearest, table);
    return TEXT_FAIL(text, "unknown %s '%.200s'%s", kind, name, nearest_hint(&nearest));
}
