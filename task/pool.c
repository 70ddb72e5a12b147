#include "task/pool.h"

#include <assert.h>
#include <math.h>

static bool precedes(const PoolEntry *a, const PoolEntry *b) {
    if (a->dives || b->dives)
        return a->dives && (!b->dives || a->arrival > b->arrival);
    if (a->task.tier != b->task.tier)
        return a->task.tier < b->task.tier;
    return a->task.bound != b->task.bound ? a->task.bound < b->task.bound : a->arrival < b->arrival;
}

static void sift_down(Pool *pool, int at) {
    PoolEntry *heap = pool->heap.at, entry = heap[at];
    for (int child; (child = 2 * at + 1) < pool->heap.count; at = child) {
        child += child + 1 < pool->heap.count && precedes(&heap[child + 1], &heap[child]);
        if (!precedes(&heap[child], &entry))
            break;
        heap[at] = heap[child];
    }
    heap[at] = entry;
}

// Twice the entry, since the heap grows by doubling, and the allocator's header.
static void account(Pool *pool, const PoolEntry *entry, int change) {
    pool->bytes += change * (double)(2 * sizeof(PoolEntry) + 16 + entry->task.payload.capacity);
    pool->diving += change * entry->dives;
    pool->tiered += change * (entry->task.tier != 0);
}

bool pool_dives(const Pool *pool) {
    return pool->diving || (pool->dive_above > 0 && pool->bytes > pool->dive_above);
}

void pool_add(Pool *pool, Task task) {
    PoolEntry entry = {task, pool->arrivals++, pool_dives(pool)};
    account(pool, &entry, 1);
    PUSH(pool->heap, entry);
    int at = pool->heap.count - 1;
    for (; at > 0 && precedes(&entry, &pool->heap.at[(at - 1) / 2]); at = (at - 1) / 2)
        pool->heap.at[at] = pool->heap.at[(at - 1) / 2];
    pool->heap.at[at] = entry;
}

Task pool_take(Pool *pool) {
    assert(pool->heap.count > 0);
    Task task = pool->heap.at[0].task;
    account(pool, pool->heap.at, -1);
    pool->heap.at[0] = pool->heap.at[--pool->heap.count];
    sift_down(pool, 0);
    return task;
}

double pool_bound(const Pool *pool) {
    if (pool->heap.count && !pool->diving && !pool->tiered)
        return pool->heap.at[0].task.bound;
    double bound = INFINITY;
    for (int e = 0; e < pool->heap.count; e++)
        bound = fmin(bound, pool->heap.at[e].task.bound);
    return bound;
}

double pool_prune(Pool *pool, double cutoff) {
    double least = INFINITY;
    int kept = 0;
    for (int e = 0; e < pool->heap.count; e++) {
        PoolEntry entry = pool->heap.at[e];
        if (entry.task.bound < cutoff) {
            pool->heap.at[kept++] = entry;
            continue;
        }
        least = fmin(least, entry.task.bound);
        account(pool, &entry, -1);
        free(entry.task.payload.data);
    }
    pool->heap.count = kept;
    for (int at = kept / 2 - 1; at >= 0; at--)
        sift_down(pool, at);
    return least;
}

void pool_free(Pool *pool) {
    pool_prune(pool, -INFINITY);
    free(pool->heap.at);
    *pool = (Pool){0};
}

void pool_pack(const Pool *pool, Bytes *bytes) {
    bytes_put_int(bytes, pool->heap.count);
    for (int e = 0; e < pool->heap.count; e++)
        task_pack(&pool->heap.at[e].task, bytes);
}

void pool_unpack(Pool *pool, ByteReader *reader) {
    for (int64_t left = bytes_get_int(reader); left > 0; left--)
        pool_add(pool, task_unpack(reader));
}
