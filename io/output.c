#include "io/output.h"

#include "base/memory.h"
#include "io/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// Through which this process has the path open already; -1 if there is none.
static int own_descriptor(const char *path) {
    if (strcmp(path, "-") == 0)
        return STDOUT_FILENO;
    if (path_names_descriptor(path)) {
        char *end = path_behind_links(path);
        int number = (int)strtol(path_file_name(end), NULL, 10);
        free(end);
        if (path_is_open_as(path, number))
            return number;
    }
    if (path_is_open_as(path, STDOUT_FILENO))
        return STDOUT_FILENO;
    return path_is_open_as(path, STDERR_FILENO) ? STDERR_FILENO : -1;
}

static bool is_device_or_pipe(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

bool output_is_stream(const char *path) {
    return own_descriptor(path) >= 0 || path_names_descriptor(path) || is_device_or_pipe(path);
}

static bool refuse(Output *output, Error *error) {
    error_format(error, ERROR_SYSTEM, output->path, 0, "cannot be written: %s", strerror(errno));
    output_abandon(output);
    return false;
}

// The copy shares the original's place in the file, so neither writes over the other.
static FILE *open_copy(int descriptor) {
    int copy = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    FILE *stream = copy >= 0 ? fdopen(copy, "wb") : NULL;
    if (!stream && copy >= 0) {
        close(copy);
        errno = errno == EINVAL ? EBADF : errno; // open for reading only
    }
    return stream;
}

static FILE *open_stream(const char *path) {
    int descriptor = own_descriptor(path);
    if (descriptor == STDOUT_FILENO)
        return stdout;
    return descriptor >= 0 ? open_copy(descriptor) : fopen(path, "ab");
}

static FILE *open_replacement(Output *output) {
    struct stat old;
    bool exists = stat(output->path, &old) == 0;
    if (exists && S_ISDIR(old.st_mode)) {
        errno = EISDIR;
        return NULL;
    }
    bool writable = exists ? access(output->path, W_OK) == 0 : errno == ENOENT && *output->path;
    if (!writable || !part_file_open(&output->part, output->path))
        return NULL;
    if (exists)
        fchmod(output->part.file, old.st_mode & 0777);
    return open_copy(output->part.file);
}

bool output_open(Output *output, const char *path, Error *error) {
    *output = (Output){.path = path};
    output->stream = output_is_stream(path) ? open_stream(path) : open_replacement(output);
    return output->stream || refuse(output, error);
}

bool output_open_in_place(Output *output, const char *path, bool append, Error *error) {
    *output = (Output){.path = path};
    output->stream = output_is_stream(path) ? open_stream(path) : fopen(path, append ? "ab" : "wb");
    return output->stream || refuse(output, error);
}

static bool rehearse(Output *output, Error *error) {
    if (!output->part.target)
        return true;
    part_file_clear_leftovers(&output->part);
    return part_file_link(&output->part) || refuse(output, error);
}

// A pipe is not tried, since its reader would take the closing for the end.
bool output_check(const char *path, Error *error) {
    Output output;
    if (is_device_or_pipe(path))
        return true;
    if (!output_open(&output, path, error) || !rehearse(&output, error)) {
        error->kind = ERROR_INPUT;
        return false;
    }
    output_abandon(&output);
    return true;
}

bool output_flush(Output *output, Error *error) {
    return (fflush(output->stream) == 0 && !ferror(output->stream)) || refuse(output, error);
}

bool output_commit(Output *output, Error *error) {
    if (!output_flush(output, error))
        return false;
    if (output->part.target && !part_file_commit(&output->part))
        return refuse(output, error);
    output_abandon(output);
    return true;
}

void output_abandon(Output *output) {
    if (output->stream && output->stream != stdout)
        fclose(output->stream);
    output->stream = NULL;
    part_file_close(&output->part);
}
