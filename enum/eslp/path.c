#include "enum/eslp/path.h"

#include "formulation/kkt/solve.h"

#include <assert.h>

enum { ORDER_FOLLOWS = -1 };

// Network t moves t sets, one by one, from behind level Ro to the front.
static const MSet *set_at(const MPath *path, int level) {
    int moved = path->network, ro = path->ro;
    return &path->sets.at[level < moved        ? ro + moved - 1 - level
                          : level < ro + moved ? level - moved
                                               : level];
}

static int pair_at(const MPath *path, const Step *step, int member) {
    return set_at(path, step->level)->members.at[path->order.at[step->first + member]];
}

static bool is_met(const MPath *path, const MSet *set) {
    for (int m = 0; m < set->members.count; m++)
        if (kkt_is_closed(path->kkt, set->members.at[m], PRIMAL))
            return true;
    return false;
}

bool mpath_extend(MPath *path, const double *slacks) {
    int level = path->steps.count ? mpath_last(path)->level + 1 : 0;
    while (path->skips && level < path->sets.count && is_met(path, set_at(path, level)))
        level++;
    if (level == path->sets.count)
        return false;
    const MSet *set = set_at(path, level);
    PUSH(path->steps, (Step){level, path->order.count, 0});
    for (int m = 0; m < set->members.count; m++) {
        PUSH(path->order, m);
        int *order = path->order.at + mpath_last(path)->first, at = m;
        for (; slacks && at && slacks[set->members.at[order[at - 1]]] > slacks[set->members.at[m]];
             at--)
            order[at] = order[at - 1];
        order[at] = m;
    }
    return true;
}

bool mpath_has_member(MPath *path) {
    Step *step = mpath_last(path);
    int count = set_at(path, step->level)->members.count;
    while (step->member < count && path->passed_over[pair_at(path, step, step->member)])
        step->member++;
    return step->member < count;
}

// Whatever has an earlier sibling tight lies in that sibling's subtree, and is not walked twice.
static void mark_siblings(MPath *path, int change) {
    const Step *step = mpath_last(path);
    for (int m = 0; path->skips && m < step->member; m++)
        path->passed_over[pair_at(path, step, m)] += change;
}

void mpath_enter(MPath *path) {
    mark_siblings(path, 1);
    lp_push(path->kkt->lp[PRIMAL]);
    kkt_close(path->kkt, pair_at(path, mpath_last(path), mpath_last(path)->member), PRIMAL);
}

void mpath_leave(MPath *path) {
    mark_siblings(path, -1);
    lp_pop(path->kkt->lp[PRIMAL]);
}

void mpath_drop(MPath *path) {
    assert(path->steps.count > 0);
    path->order.count = mpath_last(path)->first;
    path->steps.count--;
}

Bytes mpath_pack(const MPath *path) {
    Bytes bytes = {0};
    bytes_put_int(&bytes, path->network);
    bytes_put_int(&bytes, path->ro);
    for (int s = 0; s < path->steps.count; s++) {
        const Step *step = &path->steps.at[s];
        const int *order = path->order.at + step->first;
        int count = set_at(path, step->level)->members.count, in_place = 0;
        while (in_place < count && order[in_place] == in_place)
            in_place++;
        for (int m = -1; in_place < count && m < count; m++)
            bytes_put_int(&bytes, m < 0 ? ORDER_FOLLOWS : order[m]);
        bytes_put_int(&bytes, step->member);
    }
    return bytes;
}

static void read_step(MPath *path, ByteReader *reader) {
    if (!mpath_extend(path, NULL))
        fatal("a task does not fit this problem");
    Step *step = mpath_last(path);
    int count = set_at(path, step->level)->members.count;
    ByteReader ahead = *reader;
    if (bytes_get_int(&ahead) == ORDER_FOLLOWS) {
        *reader = ahead;
        for (int m = 0; m < count; m++)
            path->order.at[step->first + m] = bytes_get_index(reader, count);
    }
    step->member = bytes_get_index(reader, count);
}

void mpath_unpack(MPath *path, ByteReader *reader) {
    assert(!path->steps.count);
    path->network = bytes_get_index(reader, path->sets.count + 1);
    path->ro = bytes_get_index(reader, path->network ? path->sets.count + 1 - path->network : 2);
    while (reader->left) {
        if (path->steps.count)
            mpath_enter(path);
        read_step(path, reader);
    }
}
