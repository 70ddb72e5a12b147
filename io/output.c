#include "io/output.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_stream(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

static bool refuse(Output *output, ErrorKind kind, Error *error) {
    error_format(error, kind, output->path, 0, "cannot be written: %s", strerror(errno));
    output_abandon(output);
    return false;
}

// A symbolic link is kept, and the file behind it replaced.
static FILE *open_temporary(Output *output) {
    struct stat old;
    bool exists = stat(output->path, &old) == 0;
    if (exists && S_ISDIR(old.st_mode)) {
        errno = EISDIR;
        return NULL;
    }
    if (exists && access(output->path, W_OK) != 0)
        return NULL;
    output->target = exists ? realpath(output->path, NULL) : mem_string(output->path);
    if (!output->target)
        return NULL;
    output->temporary = mem_format("%s.%ld.part", output->target, (long)getpid());
    FILE *stream = fopen(output->temporary, "wb");
    if (stream && exists)
        fchmod(fileno(stream), old.st_mode & 0777);
    return stream;
}

bool output_open(Output *output, const char *path, Error *error) {
    *output = (Output){.path = path};
    if (strcmp(path, "-") == 0)
        output->stream = stdout;
    else
        output->stream = is_stream(path) ? fopen(path, "wb") : open_temporary(output);
    return output->stream || refuse(output, ERROR_SYSTEM, error);
}

bool output_check(const char *path, Error *error) {
    Output output;
    if (is_stream(path))
        return true;
    if (!output_open(&output, path, error)) {
        error->kind = ERROR_INPUT;
        return false;
    }
    output_abandon(&output);
    return true;
}

// The rename lasts through a power cut only once the folder is on disk too.
static void sync_folder(char *path) {
    int folder = open(dirname(path), O_RDONLY);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
}

bool output_flush(Output *output, Error *error) {
    return (fflush(output->stream) == 0 && !ferror(output->stream)) ||
           refuse(output, ERROR_SYSTEM, error);
}

bool output_commit(Output *output, Error *error) {
    if (!output_flush(output, error))
        return false;
    if (output->temporary) {
        if (fsync(fileno(output->stream)) != 0 || rename(output->temporary, output->target) != 0)
            return refuse(output, ERROR_SYSTEM, error);
        sync_folder(output->target);
    }
    output_abandon(output);
    return true;
}

void output_abandon(Output *output) {
    if (output->stream && output->stream != stdout)
        fclose(output->stream);
    if (output->temporary)
        unlink(output->temporary);
    free(output->temporary);
    free(output->target);
    *output = (Output){.path = output->path};
}
