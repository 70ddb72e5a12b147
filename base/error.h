// Failures: expected ones travel in an Error, the rest unwind to the nearest guard.
#pragma once

#include <stdarg.h>
#include <stdbool.h>

#define PRINTF_LIKE(format_at, first) __attribute__((format(printf, format_at, first)))

typedef enum {
    ERROR_NONE,
    ERROR_INPUT,  // the user can mend it
    ERROR_SYSTEM, // of the machine, a library or Stackel itself
    ERROR_MEMORY, // an allocation failed
    ERROR_KIND_COUNT,
} ErrorKind;

typedef struct {
    ErrorKind kind;
    bool located; // the text starts with a file's name
    int line;
    char text[2048];
} Error;

// Records "file:line: cause"; a NULL file or a line of 0 is left out.
void error_format(Error *error, ErrorKind kind, const char *file, int line, const char *format, ...)
    PRINTF_LIKE(5, 6);

// Both are false, so that a caller can `return` them.
#define FAIL_INPUT(error, file, line, ...) \
    (error_format(error, ERROR_INPUT, file, line, __VA_ARGS__), false)
#define FAIL_SYSTEM(error, file, ...) \
    (error_format(error, ERROR_SYSTEM, file, 0, __VA_ARGS__), false)

// Runs `action`; false if it called fatal(). What it had allocated by then is not freed.
bool run_guarded(void (*action)(void *), void *argument, Error *error);

// For what no caller can mend. Each aborts when there is no guard.
_Noreturn void fatal_of_kind(ErrorKind kind, const char *cause);
_Noreturn void fatal(const char *cause); // an ERROR_SYSTEM
_Noreturn void fatal_out_of_memory(void);
