#include "sweep/rows.h"

#include "base/clock.h"
#include "base/hash.h"
#include "io/encoding.h"
#include "io/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char ROW_START[] = "{\"name\":";
static const double SYNC_INTERVAL = 10;

const char *row_text(const json_t *row, const char *key) {
    const char *text = json_string_value(json_object_get(row, key));
    return text ? text : "";
}

static uint64_t key_of(const char *instance, const char *method) {
    char *both = mem_format("%s %s", method, instance),
         *clean = encoding_clean_copy(both, strlen(both));
    uint64_t key = hash_bytes(clean, strlen(clean));
    free(both);
    free(clean);
    return key;
}

static int by_key(const void *a, const void *b) {
    return (*(const uint64_t *)a > *(const uint64_t *)b) -
           (*(const uint64_t *)a < *(const uint64_t *)b);
}

// After a power cut the unwritten end of a file may read as zeros.
static bool is_torn(const char *line, size_t length) {
    size_t written = strlen(line);
    return line[length - 1] != '\n' &&
           strncmp(line, ROW_START, written < strlen(ROW_START) ? written : strlen(ROW_START)) == 0;
}

typedef struct {
    off_t whole_bytes; // up to the end of the last whole row
    bool ends_in_newline;
} Extent;

static bool scan(const RowFile *rows, void (*visit)(void *self, json_t *row), void *self,
                 Extent *extent, Error *error) {
    FILE *stream = fopen(rows->path, "rb");
    if (!stream)
        return FAIL_INPUT(error, rows->path, 0, "cannot be read: %s", strerror(errno));
    char *line = NULL;
    size_t room = 0;
    bool sound = true;
    *extent = (Extent){0, true};
    ssize_t length;
    for (int number = 1; sound && (length = getline(&line, &room, stream)) > 0; number++) {
        json_t *row = json_loadb(line, (size_t)length, 0, NULL);
        bool is_row = *row_text(row, "instance") && *row_text(row, "requested_method");
        if (is_row)
            visit(self, row);
        json_decref(row);
        if (is_row || strspn(line, " \t\r\n") == (size_t)length)
            *extent = (Extent){extent->whole_bytes + length, line[length - 1] == '\n'};
        else if (row || !is_torn(line, (size_t)length))
            sound = FAIL_INPUT(error, rows->path, number,
                               "this line is not a row of a sweep; the file is left alone");
    }
    sound = sound &&
            (feof(stream) || FAIL_SYSTEM(error, rows->path, "cannot be read: %s", strerror(errno)));
    free(line);
    fclose(stream);
    return sound;
}

bool rows_visit(const RowFile *rows, void (*visit)(void *self, json_t *row), void *self,
                Error *error) {
    Extent extent;
    return scan(rows, visit, self, &extent, error);
}

typedef struct {
    RowFile *rows;
    void (*visit)(void *self, json_t *row);
    void *self;
} Opening;

static void note_done(void *self, json_t *row) {
    const Opening *opening = self;
    opening->visit(opening->self, row);
    PUSH(opening->rows->done, key_of(row_text(row, "instance"), row_text(row, "requested_method")));
}

static bool lock(const RowFile *rows, Error *error) {
    return lock_open_file(rows->file) ||
           FAIL_INPUT(error, rows->path, 0,
                      "another sweep is writing to it; give each shard an output of its own");
}

bool rows_open(RowFile *rows, const char *path, void (*visit)(void *self, json_t *row), void *self,
               Error *error) {
    *rows = (RowFile){.path = path, .file = -1, .last_sync = clock_now()};
    struct stat status;
    if (strcmp(path, "-") == 0 || (stat(path, &status) == 0 && !S_ISREG(status.st_mode)))
        return FAIL_INPUT(error, path, 0,
                          "a sweep's output must be a regular file, since it is read again");
    rows->file = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (rows->file < 0)
        return FAIL_INPUT(error, path, 0, "cannot be written: %s", strerror(errno));
    Extent extent;
    if (!lock(rows, error) || !scan(rows, note_done, &(Opening){rows, visit, self}, &extent, error))
        return false;
    if (rows->done.count)
        qsort(rows->done.at, (size_t)rows->done.count, sizeof(uint64_t), by_key);
    return (ftruncate(rows->file, extent.whole_bytes) == 0 &&
            (extent.ends_in_newline || write(rows->file, "\n", 1) == 1)) ||
           FAIL_SYSTEM(error, path, "cannot be written: %s", strerror(errno));
}

bool rows_has(const RowFile *rows, const char *instance, const char *method) {
    if (!rows->done.count)
        return false;
    uint64_t key = key_of(instance, method);
    return bsearch(&key, rows->done.at, (size_t)rows->done.count, sizeof key, by_key) != NULL;
}

bool rows_append(RowFile *rows, const char *line, Error *error) {
    char *text = mem_format("%s\n", line);
    size_t length = strlen(text), done = 0;
    for (ssize_t step; done < length && (step = write(rows->file, text + done, length - done)) > 0;)
        done += (size_t)step;
    bool written =
        done == length || FAIL_SYSTEM(error, rows->path, "cannot be written: %s", strerror(errno));
    free(text);
    if (clock_now() - rows->last_sync > SYNC_INTERVAL) {
        fdatasync(rows->file);
        rows->last_sync = clock_now();
    }
    return written;
}

void rows_close(RowFile *rows) {
    if (rows->file >= 0) {
        fsync(rows->file);
        close(rows->file);
    }
    free(rows->done.at);
}
