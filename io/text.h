// A decoded input file, with the position that messages refer to.
#pragma once

#include "base/bytes.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/names.h"

typedef LIST(char *) Warnings;

void warnings_free(Warnings *warnings);

typedef struct {
    const char *path;
    char *data; // UTF-8, ended by a NUL
    char *next;
    int line;
    Error *error;
    Warnings *warnings;
} Text;

#define TEXT_FAIL(text, ...) FAIL_INPUT((text)->error, (text)->path, (text)->line, __VA_ARGS__)

// Reads a plain or gzipped file. After success, release with text_close.
bool text_open(Text *text, const char *path, Warnings *warnings, Error *error);
// The same for bytes in memory, which it takes over. The path, error and warnings must be set.
bool text_adopt(Text *text, Bytes bytes);
void text_close(Text *text);
void text_warn(const Text *text, const char *format, ...) PRINTF_LIKE(2, 3);

// Cuts the next line out of the data; NULL at the end.
char *text_next_line(Text *text);
// Cuts the next blank-separated word out of `*rest`; NULL at the end.
char *text_next_word(char **rest);

// Cuts off the blanks at either end.
char *text_trimmed(char *text);

// Both know only the case of ASCII letters, in every locale.
int lower_case(char c);
bool same_word(const char *a, const char *b);
// The word's place in a NULL-terminated list, or -1.
int word_index(const char *word, const char *const *list);

// Each of these fails with a message. Only a bound may be infinite.
bool text_coefficient(const Text *text, const char *word, double *value);
bool text_bound(const Text *text, const char *word, double *value);
bool text_check_name(const Text *text, const char *name);
bool text_find(const Text *text, const NameTable *table, const char *kind, const char *name,
               int *index);
