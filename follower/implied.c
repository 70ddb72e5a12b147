// A bound may rest only on bounds that stay, or that have been shown to rest on such.
#include "follower/implied.h"

#include "base/tolerances.h"

#include <math.h>

enum { MOST_PASSES = 8 };

static double bound_of(const Structure *structure, int place) {
    return (place % 2 ? structure->upper : structure->lower)[place / 2];
}

// For sign * terms <= limit: flags the bounds that follow from those not in doubt. True if any is
// new.
static bool apply_side(const Structure *structure, const TermList *terms, double sign, double limit,
                       const bool *in_doubt, bool *implied) {
    double least = 0, magnitude = fabs(limit);
    int missing = 0, absent = 0;
    for (int t = 0; t < terms->count && isfinite(limit) && missing < 2; t++) {
        double coefficient = sign * terms->at[t].coefficient;
        int place = 2 * terms->at[t].variable + (coefficient < 0);
        bool usable = isfinite(bound_of(structure, place)) && !(in_doubt && in_doubt[place]);
        missing += !usable;
        absent = usable ? absent : t;
        least += usable ? coefficient * bound_of(structure, place) : 0;
        magnitude += usable ? fabs(coefficient * bound_of(structure, place)) : 0;
    }
    bool found = false;
    for (int t = 0; t < terms->count && isfinite(limit) && missing < 2; t++) {
        double coefficient = sign * terms->at[t].coefficient;
        int j = terms->at[t].variable, place = 2 * j + (coefficient > 0);
        if ((missing && t != absent) || implied[place] || isinf(bound_of(structure, place)) ||
            structure->problem->variables.at[j].level != FOLLOWER)
            continue;
        double others = least - (missing ? 0 : coefficient * bound_of(structure, place ^ 1));
        double spare = coefficient * bound_of(structure, place) - (limit - others);
        bool exact = magnitude == rint(magnitude) && magnitude < 1 / SUM_ROUNDING && spare == 0;
        found |= implied[place] = exact || spare > SUM_ROUNDING * terms->count * magnitude;
    }
    return found;
}

static bool apply_rows(const Structure *structure, const bool *in_doubt, bool *implied) {
    bool found = false;
    for (int r = 0; r < structure->follower_rows.count; r++) {
        const Row *row = &structure->problem->rows.at[structure->follower_rows.at[r]];
        found |= apply_side(structure, &row->terms, 1, row->upper, in_doubt, implied);
        found |= apply_side(structure, &row->terms, -1, -row->lower, in_doubt, implied);
    }
    return found;
}

bool *implied_bounds(const Structure *structure) {
    int places = 2 * structure->problem->variables.count;
    bool *in_doubt = NEW(bool, places), *implied = NEW(bool, places);
    apply_rows(structure, NULL, in_doubt);
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        bool *proven = NEW(bool, places), found = false;
        apply_rows(structure, in_doubt, proven);
        for (int place = 0; place < places; place++)
            if (proven[place] && in_doubt[place]) {
                found = implied[place] = true;
                in_doubt[place] = false;
            }
        free(proven);
        if (!found)
            break;
    }
    free(in_doubt);
    return implied;
}
