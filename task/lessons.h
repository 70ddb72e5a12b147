// What a search has learnt that guides it but proves nothing. The ranks pool it, so that each
// chooses as well as one that had seen the whole tree. A checkpoint leaves it out.
#pragma once

#include "base/bytes.h"
#include "base/memory.h"

#include <stdbool.h>

// A zeroed Lessons is empty.
typedef struct {
    // Running totals, numbered by the method, and the part of each that has yet to be passed up.
    double *sums, *news;
    int count;
    // The best known point of the problem that the method sees, or NULL.
    double *point, value;
    int variables;
} Lessons;

void lessons_free(Lessons *lessons);

void lessons_add(Lessons *lessons, int index, double amount);
static inline double lessons_sum(const Lessons *lessons, int index) {
    return index < lessons->count ? lessons->sums[index] : 0;
}

// Takes over the point, and keeps it if it is the best.
void lessons_note_point(Lessons *lessons, double *point, int variables, double value);

// Up to a master. The sender then has no news.
void lessons_pack_news(Lessons *lessons, Bytes *bytes);
void lessons_add_news(Lessons *lessons, ByteReader *reader);
// Down from a master. The receiver keeps its news on top.
void lessons_pack(const Lessons *lessons, Bytes *bytes);
void lessons_adopt(Lessons *lessons, ByteReader *reader);
