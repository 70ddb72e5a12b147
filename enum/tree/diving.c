#include "enum/tree/diving.h"

#include "base/numeric.h"
#include "base/tolerances_milp.h"
#include "enum/tree/milp.h"
#include "enum/tree/pseudocosts.h"
#include "relaxation/curves.h"
#include "relaxation/points.h"

enum {
    CUT_ROUNDS = 5,
    MOST_TURNS = 10,
    PIVOTS_PER_STEP = 3, // what it costs besides its own
    FREE_PIVOTS = 1000,
};
// Of all pivots: what dives always get, and what they would get besides if each found a point.
static const double LEAST_SHARE = 0.05, SHARE_FOR_SUCCESS = 0.3;
static const double NOISE = 0.1; // so that dives by one rule differ

static int nearest_fractional(const Relaxation *relaxation) {
    int nearest = -1;
    double least = INFINITY;
    for (int n = 0; n < relaxation->integers.count; n++) {
        int j = relaxation->integers.at[n];
        double distance = fabs(relaxation->point[j] - round(relaxation->point[j]));
        if (distance > 16 * LP_FEASIBILITY && distance < least) {
            least = distance;
            nearest = j;
        }
    }
    return nearest;
}

// Rounds one variable at a time, the nearest to a whole value first.
bool dive_to_integers(Relaxation *relaxation) {
    int rounds = relaxation->curves.count ? CUT_ROUNDS : 0;
    for (int steps = 0; has_point(relaxation_solve(relaxation, relaxation_cutoff(relaxation)));) {
        if (rounds-- > 0 && !relaxation->on_ray && curves_cut_point(relaxation))
            continue;
        relaxation_read_point(relaxation);
        int j = nearest_fractional(relaxation);
        if (j < 0 || steps++ > relaxation->integers.count)
            return j < 0;
        double whole = round(relaxation->point[j]) / relaxation->unit[j];
        lp_tighten(relaxation->lp, j, whole, whole);
    }
    return false;
}

bool rounds_freely(const Milp *milp, int column, bool up) {
    const Domain *domain = milp->domain;
    const double *values = lp_values(milp->relaxation->lp);
    double step = domain->step[column], whole = values[column] / step;
    double move = step * (up ? ceil(whole) : floor(whole)) - values[column];
    for (int u = domain->first_use[column]; u < domain->first_use[column + 1]; u++) {
        Term use = domain->uses[u];
        int k = domain->columns + use.variable;
        double change = use.coefficient * move;
        if (use.variable == domain->rows
                ? change > 0
                : values[k] + change > domain->upper[k] + LP_FEASIBILITY ||
                      values[k] + change < domain->lower[k] - LP_FEASIBILITY)
            return false;
    }
    return milp_uses(milp, USE_ROUNDING);
}

bool offer_if_whole(Milp *milp) {
    Relaxation *relaxation = milp->relaxation;
    if (!milp->dives || relaxation->exact || relaxation->on_ray)
        return false;
    for (int n = 0; n < relaxation->integers.count; n++) {
        int j = relaxation->integers.at[n];
        double value = lp_values(relaxation->lp)[j] * relaxation->unit[j];
        if (fabs(value - rint(value)) > NEARLY_WHOLE)
            return false;
    }
    relaxation_read_point(relaxation);
    lp_push(relaxation->lp);
    relaxation_fix_integers(relaxation, relaxation->point);
    bool taken = lp_solve(relaxation->lp, relaxation_cutoff(relaxation)) == LP_OPTIMAL &&
                 relaxation_offer_solution(relaxation);
    lp_pop(relaxation->lp);
    return taken;
}

typedef enum {
    DIVE_UPWARDS,
    DIVE_BY_PSEUDOCOSTS,
    DIVE_TO_NEAREST,
    DIVE_TOWARDS_BEST,
    DIVE_RULES
} DiveRule;

typedef struct {
    int column; // -1 if the solution is whole
    bool up;
    double merit; // negative if it rounds freely, which is left to the end
} Rounding;

static Rounding rate_rounding(const Milp *milp, DiveRule rule, int j, double value) {
    const double *best = relaxation_best_point(milp->relaxation);
    double fraction = value - floor(value);
    if (rule == DIVE_UPWARDS)
        return (Rounding){j, true, fraction};
    if (rule == DIVE_BY_PSEUDOCOSTS) {
        double down = fraction * unit_cost(milp->relaxation, j, false).mean + LP_FEASIBILITY;
        double up = (1 - fraction) * unit_cost(milp->relaxation, j, true).mean + LP_FEASIBILITY;
        return (Rounding){j, up < down, greater(up / down, down / up)};
    }
    bool up = rule == DIVE_TOWARDS_BEST && best ? best[j] > value : fraction > 0.5;
    return (Rounding){j, up, up ? fraction : 1 - fraction};
}

static Rounding choose_rounding(Milp *milp, DiveRule rule) {
    const Relaxation *relaxation = milp->relaxation;
    const double *values = lp_values(relaxation->lp);
    Rounding best = {-1, false, -INFINITY};
    for (int n = 0; n < relaxation->integers.count; n++) {
        int j = relaxation->integers.at[n];
        double value = values[j] * relaxation->unit[j];
        if (fabs(value - rint(value)) <= NEARLY_WHOLE)
            continue;
        Rounding own = rate_rounding(milp, rule, j, value);
        bool up = rounds_freely(milp, j, true);
        if (up || rounds_freely(milp, j, false))
            own = (Rounding){j, up, -1};
        own.merit *= 1 + NOISE * random_unit(&milp->random);
        best = own.merit > best.merit ? own : best;
    }
    return best;
}

static bool round_and_solve(Milp *milp, int j, double value, bool up) {
    Relaxation *relaxation = milp->relaxation;
    double unit = relaxation->unit[j];
    milp->diving_pivots += PIVOTS_PER_STEP;
    return milp_assume(milp, j, up ? ceil(value) / unit : -INFINITY,
                       up ? INFINITY : floor(value) / unit) &&
           lp_solve(relaxation->lp, relaxation_cutoff(relaxation)) == LP_OPTIMAL;
}

// True if a solution is left.
static bool round_all_freely(Milp *milp) {
    Relaxation *relaxation = milp->relaxation;
    TermList ends = {0};
    for (int n = 0; n < relaxation->integers.count; n++) {
        int j = relaxation->integers.at[n];
        double value = lp_values(relaxation->lp)[j] * relaxation->unit[j];
        bool whole = fabs(value - rint(value)) <= NEARLY_WHOLE;
        value = whole ? rint(value) : rounds_freely(milp, j, true) ? ceil(value) : floor(value);
        PUSH(ends, (Term){j, value / relaxation->unit[j]});
    }
    for (int e = 0; e < ends.count; e++)
        lp_tighten(relaxation->lp, ends.at[e].variable, ends.at[e].coefficient,
                   ends.at[e].coefficient);
    free(ends.at);
    return lp_solve(relaxation->lp, relaxation_cutoff(relaxation)) == LP_OPTIMAL;
}

// A rounding that fails is turned round, and the dive ends if that fails too.
static bool dive(Milp *milp, DiveRule rule, int64_t last_pivot) {
    Relaxation *relaxation = milp->relaxation;
    int depth = 0;
    bool alive = true, found = false;
    for (int turns = 0; alive && pivot_clock(milp->search) < last_pivot &&
                        lp_room(relaxation->lp) > 0 && turns < MOST_TURNS;
         depth++) {
        Rounding next = choose_rounding(milp, rule);
        if (next.merit < 0) {
            lp_push(relaxation->lp);
            found = round_all_freely(milp) && offer_if_whole(milp);
            lp_pop(relaxation->lp);
        }
        if (found || next.column < 0)
            break;
        double value = lp_values(relaxation->lp)[next.column] * relaxation->unit[next.column];
        milp_push(milp);
        if (round_and_solve(milp, next.column, value, next.up))
            continue;
        milp_pop(milp);
        milp_push(milp);
        turns++;
        alive = round_and_solve(milp, next.column, value, !next.up);
    }
    while (depth-- > 0)
        milp_pop(milp);
    return found;
}

bool dive_if_due(Milp *milp) {
    Search *search = milp->search;
    if (!milp->dives || search->nodes < milp->next_dive || search->off_tree ||
        !milp_uses(milp, USE_DIVES))
        return false;
    double share =
        LEAST_SHARE + SHARE_FOR_SUCCESS * (milp->dives_won + 1.0) / (milp->dives_made + 1);
    if ((double)milp->diving_pivots > share * (double)search->pivots)
        return false;
    int64_t start = pivot_clock(search);
    DiveRule rule = (DiveRule)(milp->dives_made % DIVE_RULES);
    bool found = dive(milp, rule, start + FREE_PIVOTS + search->pivots);
    milp->dives_made++;
    milp->dives_won += found;
    milp->diving_pivots += pivot_clock(search) - start;
    milp->next_dive = search->nodes + 1;
    return true;
}
