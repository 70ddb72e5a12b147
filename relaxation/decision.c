#include "relaxation/decision.h"

#include "base/numeric.h"
#include "model/origin.h"
#include "task/path_format.h"

#include <assert.h>

enum { ABSENT = -1 };

static void apply_form(const Relaxation *relaxation, Decision decision) {
    const TermList *form = &relaxation->forms.at[decision.index];
    LpRow row = {
        -INFINITY, INFINITY, {COPY(Term, form->at, form->count), form->count, form->count}};
    double largest = 0;
    for (int t = 0; t < form->count; t++) {
        row.terms.at[t].coefficient *= relaxation->unit[form->at[t].variable];
        largest = greater(largest, fabs(row.terms.at[t].coefficient));
    }
    double unit = largest > 0 ? ldexp(1, ilogb(largest)) : 1;
    for (int t = 0; t < form->count; t++)
        row.terms.at[t].coefficient /= unit;
    *(decision.kind == DECIDE_FORM_AT_MOST ? &row.upper : &row.lower) = decision.value / unit;
    lp_add_rows(relaxation->lp, &row, 1);
    free(row.terms.at);
}

void decision_apply(const Relaxation *relaxation, Decision decision) {
    if (decision.kind == DECIDE_TIGHT) {
        const Slack *slack = &relaxation->inequalities.at[decision.index];
        lp_tighten(relaxation->lp, slack->variable, slack->bound, slack->bound);
    } else if (decision.kind == DECIDE_AT_MOST) {
        relaxation_tighten(relaxation, decision.index, -INFINITY, decision.value);
    } else if (decision.kind == DECIDE_AT_LEAST) {
        relaxation_tighten(relaxation, decision.index, decision.value, INFINITY);
    } else if (decision.kind != DECIDE_SLACK) {
        apply_form(relaxation, decision);
    }
}

int relaxation_add_form(Relaxation *relaxation, TermList terms) {
    for (int f = 0; f < relaxation->forms.count; f++) {
        const TermList *known = &relaxation->forms.at[f];
        int same = 0;
        while (same < terms.count && known->count == terms.count &&
               known->at[same].variable == terms.at[same].variable &&
               known->at[same].coefficient == terms.at[same].coefficient)
            same++;
        if (same == terms.count) {
            free(terms.at);
            return f;
        }
    }
    PUSH(relaxation->forms, terms);
    return relaxation->forms.count - 1;
}

static int origin_of_inequality(const Relaxation *relaxation, int index) {
    const Slack *slack = &relaxation->inequalities.at[index];
    int row = slack->variable - relaxation->columns;
    return inequality_origin(relaxation->problem, row < 0 ? slack->variable : row, row >= 0,
                             slack->side < 0);
}

static void pack_form(const Relaxation *relaxation, const TermList *form, int side, Bytes *bytes) {
    path_put_head(bytes, (PathKind)(PATH_FORM_AT_MOST + side), form->count);
    for (int t = 0; t < form->count; t++) {
        bytes_put_int(bytes, variable_origin(relaxation->problem, form->at[t].variable));
        path_put_number(bytes, form->at[t].coefficient);
    }
}

static void pack_decision(const Relaxation *relaxation, Decision decision, Bytes *bytes) {
    int side = (int)decision.kind % 2;
    if (decides_inequality(decision)) {
        path_put_head(bytes, (PathKind)side, origin_of_inequality(relaxation, decision.index));
        return;
    }
    if (!decides_column(decision)) {
        pack_form(relaxation, &relaxation->forms.at[decision.index], side, bytes);
    } else if (decision.index < relaxation->problem->variables.count) {
        path_put_head(bytes, (PathKind)(PATH_VARIABLE_AT_MOST + side),
                      variable_origin(relaxation->problem, decision.index));
    } else {
        const Curve *curve =
            &relaxation->curves.at[(decision.index - relaxation->curves.at->base) / 2];
        assert(curve->base == decision.index);
        path_put_head(bytes, (PathKind)(PATH_SQUARE_AT_MOST + side), 0);
        bytes_put_int(bytes, curve->fingerprint);
    }
    path_put_number(bytes, decision.value);
}

// Newest first, since that bound is the tightest.
Bytes path_pack(const Path *path, const Relaxation *relaxation) {
    Bytes bytes = {0};
    bool *written = NULL;
    for (int d = path->count - 1; d >= 0; d--) {
        Decision decision = path->at[d];
        if (!decides_inequality(decision)) {
            written =
                written ? written : NEW(bool, 2 * (relaxation->columns + relaxation->forms.count));
            int subject = decision.index + (decides_column(decision) ? 0 : relaxation->columns);
            bool *seen = &written[2 * subject + (int)decision.kind % 2];
            if (*seen)
                continue;
            *seen = true;
        }
        pack_decision(relaxation, decision, &bytes);
    }
    free(written);
    return bytes;
}

static void enter(Indices *table, int origin, int index) {
    while (table->count <= origin)
        PUSH(*table, ABSENT);
    if (origin != NO_ORIGIN)
        table->at[origin] = index;
}

static int look_up(const Indices *table, int64_t origin) {
    return origin >= 0 && origin < table->count ? table->at[origin] : ABSENT;
}

static void index_origins(Relaxation *relaxation) {
    for (int j = 0; j < relaxation->problem->variables.count; j++)
        enter(&relaxation->variable_by_origin, variable_origin(relaxation->problem, j), j);
    for (int i = 0; i < relaxation->inequalities.count; i++)
        enter(&relaxation->inequality_by_origin, origin_of_inequality(relaxation, i), i);
}

static int unpack_square(const Relaxation *relaxation, ByteReader *reader) {
    int64_t fingerprint = bytes_get_int(reader);
    for (int k = 0; k < relaxation->curves.count; k++)
        if (relaxation->curves.at[k].fingerprint == fingerprint)
            return relaxation->curves.at[k].base;
    return ABSENT;
}

static int unpack_form(Relaxation *relaxation, int64_t count, ByteReader *reader) {
    TermList terms = {0};
    bool complete = true;
    for (; count > 0; count--) {
        int variable = look_up(&relaxation->variable_by_origin, bytes_get_int(reader));
        PUSH(terms, (Term){variable, path_get_number(reader)});
        complete = complete && variable != ABSENT;
    }
    terms_merge(&terms);
    if (complete && terms.count)
        return relaxation_add_form(relaxation, terms);
    free(terms.at);
    return ABSENT;
}

static Decision unpack_decision(Relaxation *relaxation, ByteReader *reader) {
    int64_t head = bytes_get_int(reader), subject = head / PATH_KINDS;
    if (head < 0)
        fatal("a task does not fit this problem");
    int side = (int)(head % 2), kind = (int)(head % PATH_KINDS) - side;
    if (kind == PATH_TIGHT)
        return (Decision){(DecisionKind)side, look_up(&relaxation->inequality_by_origin, subject),
                          0};
    int index = kind == PATH_VARIABLE_AT_MOST ? look_up(&relaxation->variable_by_origin, subject)
                : kind == PATH_SQUARE_AT_MOST ? unpack_square(relaxation, reader)
                                              : unpack_form(relaxation, subject, reader);
    int own = (kind == PATH_FORM_AT_MOST ? DECIDE_FORM_AT_MOST : DECIDE_AT_MOST) + side;
    return (Decision){(DecisionKind)own, index, path_get_number(reader)};
}

// Oldest first again.
void path_unpack(const Bytes *bytes, Relaxation *relaxation, Path *path) {
    if (!relaxation->variable_by_origin.count)
        index_origins(relaxation);
    while (relaxation->forms.count)
        free(relaxation->forms.at[--relaxation->forms.count].at);
    path->count = 0;
    for (ByteReader reader = bytes_reader(bytes); reader.left;) {
        Decision decision = unpack_decision(relaxation, &reader);
        if (decision.index != ABSENT)
            PUSH(*path, decision);
    }
    for (int d = 0, e = path->count - 1; d < e; d++, e--) {
        Decision kept = path->at[d];
        path->at[d] = path->at[e];
        path->at[e] = kept;
    }
}
