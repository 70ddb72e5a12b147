#include "relaxation/decision.h"

#include "formulation/kkt/solve.h"

void decision_apply(const Kkt *kkt, Decision decision) {
    if (decision.kind >= DECIDE_AT_MOST) {
        double value = decision.value / kkt->unit[PRIMAL][decision.index];
        bool upper = decision.kind == DECIDE_AT_MOST;
        lp_tighten(kkt->lp[PRIMAL], decision.index, upper ? -INFINITY : value,
                   upper ? value : INFINITY);
        return;
    }
    kkt_close(kkt, decision.index, (Block)decision.kind);
    int opposite = kkt->pairs.at[decision.index].opposite;
    if (decision.kind == DECIDE_TIGHT && opposite != NO_PAIR)
        kkt_close(kkt, opposite, DUAL);
}

// Newest first; the order does not matter to the reader.
Bytes path_pack(const Path *path, const Kkt *kkt) {
    Bytes bytes = {0};
    bool *written = NULL;
    for (int d = path->count - 1; d >= 0; d--) {
        Decision decision = path->at[d];
        if (decision.kind >= DECIDE_AT_MOST) {
            written = written ? written : NEW(bool, 2 * kkt->variables[PRIMAL]);
            bool *seen = &written[2 * decision.index + (decision.kind == DECIDE_AT_MOST)];
            if (*seen)
                continue;
            *seen = true;
        }
        bytes_put_int(&bytes, (int64_t)decision.index * DECISION_KINDS + decision.kind);
        if (decision.kind >= DECIDE_AT_MOST)
            bytes_put_double(&bytes, decision.value);
    }
    free(written);
    return bytes;
}

void path_unpack(const Bytes *bytes, const Kkt *kkt, Path *path) {
    path->count = 0;
    for (ByteReader reader = bytes_reader(bytes); reader.left;) {
        int code = bytes_get_index(&reader, INT32_MAX);
        Decision decision = {(DecisionKind)(code % DECISION_KINDS), code / DECISION_KINDS, 0};
        if (decision.index >=
            (decision.kind >= DECIDE_AT_MOST ? kkt->columns[PRIMAL] : kkt->pairs.count))
            fatal("a task does not fit this problem");
        if (decision.kind >= DECIDE_AT_MOST)
            decision.value = bytes_get_double(&reader);
        PUSH(*path, decision);
    }
}
