// A node is the list of decisions that lead to it, and travels as that.
#pragma once

#include "formulation/kkt/kkt.h"

typedef enum {
    DECIDE_TIGHT = PRIMAL, // a pair's inequality holds with equality
    DECIDE_IDLE = DUAL,    // a pair's multiplier is 0
    DECIDE_AT_MOST,        // a variable of the primal block
    DECIDE_AT_LEAST,
} DecisionKind;

// A task's bytes depend on it.
enum { DECISION_KINDS = DECIDE_AT_LEAST + 1 };

typedef struct {
    DecisionKind kind;
    int index;
    double value; // of a bound, in the problem's own units
} Decision;

typedef LIST(Decision) Path;

void decision_apply(const Kkt *kkt, Decision decision);

// Leaves out bounds that later ones replace, so that a long dive stays short.
Bytes path_pack(const Path *path, const Kkt *kkt);
void path_unpack(const Bytes *bytes, const Kkt *kkt, Path *path);
