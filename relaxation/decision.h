// A node is the list of decisions that lead to it, and travels as that.
#pragma once

#include "relaxation/relaxation.h"

// Each even kind is followed by its opposite.
typedef enum {
    DECIDE_TIGHT,   // one of Relaxation.inequalities holds with equality
    DECIDE_SLACK,   // it does not, so its multiplier is 0
    DECIDE_AT_MOST, // a column
    DECIDE_AT_LEAST,
    DECIDE_FORM_AT_MOST, // one of Relaxation.forms
    DECIDE_FORM_AT_LEAST,
    DECISION_KINDS
} DecisionKind;

typedef struct {
    DecisionKind kind;
    int index;
    double value; // of a bound, in the problem's own units
} Decision;

typedef LIST(Decision) Path;

static inline bool decides_inequality(Decision decision) {
    return decision.kind <= DECIDE_SLACK;
}

static inline bool decides_column(Decision decision) {
    return decision.kind == DECIDE_AT_MOST || decision.kind == DECIDE_AT_LEAST;
}

// All that the decision means for the relaxation; a formulation may have more to do.
void decision_apply(const Relaxation *relaxation, Decision decision);
// The form's index. Takes over the terms, which are in the problem's own units.
int relaxation_add_form(Relaxation *relaxation, TermList terms);

// In the format of task/path_format.h. Leaves out bounds that later ones replace, so that a long
// dive stays short.
Bytes path_pack(const Path *path, const Relaxation *relaxation);
// Replaces the relaxation's forms by the path's own.
void path_unpack(const Bytes *bytes, Relaxation *relaxation, Path *path);
