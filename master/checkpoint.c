#include "master/checkpoint.h"

#include "io/output.h"
#include "migrate/format1.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

static const char MAGIC[] = "stackel checkpoint\n";
enum { MAGIC_BYTES = sizeof MAGIC - 1, CHECKSUM_BYTES = 4, READ_CHUNK = 1 << 16 };

Bytes checkpoint_begin(uint64_t hash, const char *method) {
    Bytes bytes = {0};
    bytes_put_raw(&bytes, MAGIC, MAGIC_BYTES);
    *bytes_extend(&bytes, 1) = CHECKPOINT_VERSION;
    bytes_put_int(&bytes, (int64_t)hash);
    bytes_put_string(&bytes, method);
    return bytes;
}

static void write_checksum(const uint8_t *data, size_t size, uint8_t *out) {
    uLong sum = crc32_z(0, data, size);
    for (int i = 0; i < CHECKSUM_BYTES; i++)
        out[i] = (uint8_t)(sum >> (8 * i));
}

void checkpoint_end(Bytes *bytes) {
    uint8_t *out = bytes_extend(bytes, CHECKSUM_BYTES);
    write_checksum(bytes->data, bytes->size - CHECKSUM_BYTES, out);
}

static bool starts_like_checkpoint(const Bytes *bytes) {
    return bytes->size &&
           memcmp(bytes->data, MAGIC, bytes->size < MAGIC_BYTES ? bytes->size : MAGIC_BYTES) == 0;
}

bool checkpoint_open(const Bytes *bytes, const char *path, const Problem *problem,
                     Checkpoint *checkpoint, Error *error) {
    *checkpoint = (Checkpoint){0};
    if (!starts_like_checkpoint(bytes))
        return FAIL_INPUT(error, path, 0, "this is not a Stackel checkpoint%s",
                          bytes->size ? "" : ": it is empty");
    if (bytes->size > MAGIC_BYTES && bytes->data[MAGIC_BYTES] > CHECKPOINT_VERSION)
        return FAIL_INPUT(
            error, path, 0,
            "this checkpoint has format %d, from a newer Stackel; this one reads up to format %d",
            bytes->data[MAGIC_BYTES], CHECKPOINT_VERSION);
    uint8_t sum[CHECKSUM_BYTES];
    bool whole = bytes->size > MAGIC_BYTES + CHECKSUM_BYTES;
    if (whole)
        write_checksum(bytes->data, bytes->size - CHECKSUM_BYTES, sum);
    if (!whole || memcmp(sum, bytes->data + bytes->size - CHECKSUM_BYTES, CHECKSUM_BYTES) != 0)
        return FAIL_INPUT(error, path, 0,
                          "this checkpoint is damaged or cut off: its checksum does not match");
    checkpoint->version = bytes->data[MAGIC_BYTES];
    checkpoint->state =
        (ByteReader){bytes->data + MAGIC_BYTES + 1, bytes->size - MAGIC_BYTES - 1 - CHECKSUM_BYTES};
    checkpoint->hash = (uint64_t)bytes_get_int(&checkpoint->state);
    if (checkpoint->hash != problem_hash(problem) &&
        !(checkpoint->version == 1 && format1_identifies(checkpoint->hash, problem)))
        return FAIL_INPUT(error, path, 0,
                          "this checkpoint belongs to another problem, or to another --relax");
    checkpoint->method = bytes_get_string(&checkpoint->state);
    return true;
}

// A file that is no checkpoint is not read to its end.
bool checkpoint_read(const char *path, Bytes *bytes, Error *error) {
    *bytes = (Bytes){0};
    FILE *file = fopen(path, "rb");
    if (!file)
        return FAIL_INPUT(error, path, 0, "cannot be opened: %s", strerror(errno));
    for (size_t got = READ_CHUNK;
         got == READ_CHUNK && (!bytes->size || starts_like_checkpoint(bytes));) {
        got = fread(bytes_extend(bytes, READ_CHUNK), 1, READ_CHUNK, file);
        bytes->size -= READ_CHUNK - got;
    }
    bool read = !ferror(file) || FAIL_INPUT(error, path, 0, "cannot be read: %s", strerror(errno));
    fclose(file);
    return read;
}

bool checkpoint_write(const char *path, const Bytes *bytes, Error *error) {
    Output output;
    if (!output_open(&output, path, error))
        return false;
    fwrite(bytes->data, 1, bytes->size, output.stream);
    return output_commit(&output, error);
}

bool checkpoint_lock(PathLock *lock, const char *path, Error *error) {
    return output_is_stream(path) || path_lock_take(lock, path) ||
           FAIL_INPUT(error, path, 0,
                      "another run is writing this checkpoint; give each run one of its own");
}

bool checkpoint_check_target(const char *path, const Problem *problem, Error *error) {
    struct stat status;
    bool is_file = stat(path, &status) == 0 && S_ISREG(status.st_mode);
    if (is_file && output_is_stream(path))
        return FAIL_INPUT(error, path, 0,
                          "this is open as a stream, and each checkpoint must replace the last; "
                          "give --checkpoint a file of its own");
    if (!is_file || !status.st_size)
        return output_check(path, error);
    Bytes bytes;
    Checkpoint checkpoint = {0};
    bool ours = checkpoint_read(path, &bytes, error) &&
                checkpoint_open(&bytes, path, problem, &checkpoint, error);
    free(checkpoint.method);
    free(bytes.data);
    if (!ours) {
        Error cause = *error;
        error_format(error, ERROR_INPUT, NULL, 0,
                     "%.1800s; it is left alone, so give --checkpoint another path", cause.text);
        error->located = true;
    }
    return ours && output_check(path, error);
}
