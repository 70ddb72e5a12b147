#include "task/lessons.h"

#include "base/numeric.h"

#include <float.h>
#include <string.h>

void lessons_free(Lessons *lessons) {
    free(lessons->sums);
    free(lessons->news);
    free(lessons->point);
}

static double *extend(double *values, int count, int wanted) {
    values = mem_resize(values, (size_t)wanted, sizeof(double));
    memset(values + count, 0, (size_t)(wanted - count) * sizeof(double));
    return values;
}

static void make_room(Lessons *lessons, int count) {
    if (count <= lessons->count)
        return;
    lessons->sums = extend(lessons->sums, lessons->count, count);
    lessons->news = extend(lessons->news, lessons->count, count);
    lessons->count = count;
}

void lessons_add(Lessons *lessons, int index, double amount) {
    make_room(lessons, index + 1);
    lessons->sums[index] += amount;
    lessons->news[index] += amount;
}

void lessons_note_point(Lessons *lessons, double *point, int variables, double value) {
    if (lessons->point && value >= lessons->value) {
        free(point);
        return;
    }
    free(lessons->point);
    lessons->point = point;
    lessons->variables = variables;
    lessons->value = value;
}

// Ranks of one job run one build, so numbers travel as they are. A guide needs few digits.
static void put_sums(Bytes *bytes, const double *sums, int count) {
    bytes_put_int(bytes, count);
    uint8_t *out = bytes_extend(bytes, (size_t)count * sizeof(float));
    for (int i = 0; i < count; i++, out += sizeof(float))
        memcpy(out, &(float){(float)clamp(sums[i], -FLT_MAX, FLT_MAX)}, sizeof(float));
}

static const uint8_t *get_sums(Lessons *lessons, ByteReader *reader, int *count) {
    *count = bytes_get_index(reader, INT32_MAX);
    const uint8_t *sums = bytes_get_raw(reader, (size_t)*count * sizeof(float));
    make_room(lessons, *count);
    return sums;
}

static double sum_at(const uint8_t *sums, int index) {
    float sum;
    memcpy(&sum, sums + (size_t)index * sizeof sum, sizeof sum);
    return sum;
}

void lessons_pack_news(Lessons *lessons, Bytes *bytes) {
    put_sums(bytes, lessons->news, lessons->count);
    for (int i = 0; i < lessons->count; i++)
        lessons->news[i] = 0;
}

void lessons_add_news(Lessons *lessons, ByteReader *reader) {
    int count;
    const uint8_t *news = get_sums(lessons, reader, &count);
    for (int i = 0; i < count; i++) {
        lessons->sums[i] += sum_at(news, i);
        lessons->news[i] += sum_at(news, i);
    }
}

void lessons_pack(const Lessons *lessons, Bytes *bytes) {
    put_sums(bytes, lessons->sums, lessons->count);
    if (!lessons->point)
        return;
    bytes_put_double(bytes, lessons->value);
    bytes_put_int(bytes, lessons->variables);
    bytes_put_raw(bytes, lessons->point, (size_t)lessons->variables * sizeof(double));
}

void lessons_adopt(Lessons *lessons, ByteReader *reader) {
    int count;
    const uint8_t *sums = get_sums(lessons, reader, &count);
    for (int i = 0; i < count; i++)
        lessons->sums[i] = sum_at(sums, i) + lessons->news[i];
    if (!reader->left)
        return;
    double value = bytes_get_double(reader);
    int variables = bytes_get_index(reader, INT32_MAX);
    const uint8_t *in = bytes_get_raw(reader, (size_t)variables * sizeof(double));
    lessons_note_point(lessons, COPY(double, in, variables), variables, value);
}
