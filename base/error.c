#include "base/error.h"

#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    jmp_buf landing;
    Error *error;
} Guard;

static _Thread_local Guard *innermost_guard;

void error_format(Error *error, ErrorKind kind, const char *file, int line, const char *format,
                  ...) {
    int used = 0;
    if (file && line > 0)
        used = snprintf(error->text, sizeof error->text, "%.1024s:%d: ", file, line);
    else if (file)
        used = snprintf(error->text, sizeof error->text, "%.1024s: ", file);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text + used, sizeof error->text - (size_t)used, format, arguments);
    va_end(arguments);
    error->kind = kind;
    error->located = file != NULL;
    error->line = line;
}

bool run_guarded(void (*action)(void *), void *argument, Error *error) {
    Guard guard = {.error = error};
    Guard *outer = innermost_guard;
    if (setjmp(guard.landing)) {
        innermost_guard = outer;
        return false;
    }
    innermost_guard = &guard;
    action(argument);
    innermost_guard = outer;
    return true;
}

void fatal_of_kind(ErrorKind kind, const char *cause) {
    if (!innermost_guard)
        abort();
    error_format(innermost_guard->error, kind, NULL, 0, "%s", cause);
    longjmp(innermost_guard->landing, 1);
}

void fatal(const char *cause) {
    fatal_of_kind(ERROR_SYSTEM, cause);
}

void fatal_out_of_memory(void) {
    fatal_of_kind(ERROR_MEMORY, "out of memory");
}
