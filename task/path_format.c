#include "task/path_format.h"

#include "base/error.h"

#include <assert.h>
#include <math.h>

enum { DOUBLE_FOLLOWS = 1 };
static const double LARGEST_WHOLE = 0x1p53;

void path_put_head(Bytes *bytes, PathKind kind, int subject) {
    assert(subject >= 0);
    bytes_put_int(bytes, (int64_t)subject * PATH_KINDS + kind);
}

void path_put_number(Bytes *bytes, double value) {
    bool whole = value == rint(value) && fabs(value) < LARGEST_WHOLE;
    bytes_put_int(bytes, whole ? 2 * (int64_t)value : DOUBLE_FOLLOWS);
    if (!whole)
        bytes_put_double(bytes, value);
}

double path_get_number(ByteReader *reader) {
    int64_t twice = bytes_get_int(reader);
    double value = twice == DOUBLE_FOLLOWS ? bytes_get_double(reader) : (double)twice / 2;
    if (!isfinite(value))
        fatal("a task does not fit this problem");
    return value;
}
