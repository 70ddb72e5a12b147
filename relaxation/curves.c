#include "relaxation/curves.h"

#include "base/numeric.h"
#include "formulation/kkt/solve.h"

// Where the search for a convex square's minimum along a ray gives up, with its bound left open.
static const double FARTHEST_TANGENT = 1e40;
static const double THINNEST_SLICE = 0.01;
enum { MOST_CONVEX_BOUNDED = 30, MOST_SHARPNESS = 256, SLICE_ROUNDS = 8, MOST_SLICES = 40 };

void curves_add(Kkt *kkt, LpData *data, const Squares *squares) {
    for (int k = 0; k < squares->count; k++) {
        const Square *square = &squares->at[k];
        Curve curve = {data->columns.count, data->columns.count + 1, data->rows.count + 1,
                       square->weight, 1};
        PUSH(data->columns, (LpColumn){-INFINITY, INFINITY, 0, false});
        PUSH(data->columns, (LpColumn){0, INFINITY, 0, false});
        int row = lp_data_add_row(data, square->direction.at, square->direction.count,
                                  square->centre, square->centre);
        PUSH(data->rows.at[row].terms, (Term){curve.base, -1});
        for (int c = 0; c < CUTS_PER_CURVE; c++)
            lp_data_add_row(data, NULL, 0, -INFINITY, INFINITY);
        PUSH(kkt->curves, curve);
    }
}

// The height's unit is the square of the base's, so the scaled curve is a plain parabola.
void curves_scale(Kkt *kkt, LpData *data) {
    if (!kkt->curves.count)
        return;
    double *unit = kkt->unit[PRIMAL], *costs = NEW(double, data->columns.count);
    for (int j = 0; j < data->columns.count; j++)
        costs[j] = data->columns.at[j].cost * kkt->cost_unit;
    for (int k = 0; k < kkt->curves.count; k++) {
        Curve *curve = &kkt->curves.at[k];
        unit[curve->height] = unit[curve->base] * unit[curve->base];
        costs[curve->height] = curve->cost * unit[curve->height];
        curve->sharpness =
            ldexp(1, ilogb(clamp(fabs(costs[curve->height]) / 4, 1, MOST_SHARPNESS)));
    }
    kkt->cost_unit = typical_magnitude(costs, data->columns.count);
    for (int j = 0; j < data->columns.count; j++)
        data->columns.at[j].cost = costs[j] / kkt->cost_unit;
    for (int k = 0; k < kkt->curves.count; k++)
        kkt->curves.at[k].cost = data->columns.at[kkt->curves.at[k].height].cost;
    free(costs);
}

CurveError curve_error(const Kkt *kkt, const Curve *curve) {
    const Lp *lp = kkt->lp[PRIMAL];
    double lower = lp_lower(lp)[curve->base], upper = lp_upper(lp)[curve->base];
    double base = lp_values(lp)[curve->base];
    double error = curve->cost * (base * base - lp_values(lp)[curve->height]);
    double gap = curve->cost > 0 ? 0 : greater(-curve->cost * (base - lower) * (upper - base), 0);
    return (CurveError){greater(error - gap, 0), gap};
}

CurveError curves_error(const Kkt *kkt) {
    CurveError total = {0, 0};
    for (int k = 0; k < kkt->curves.count; k++) {
        CurveError error = curve_error(kkt, &kkt->curves.at[k]);
        total.cuttable += error.cuttable;
        total.gap += error.gap;
    }
    return total;
}

// Where the row's line is parallel to the parabola; NaN for a row not used yet.
static double touching_point(const Kkt *kkt, int row) {
    const TermList *terms = &lp_data(kkt->lp[PRIMAL])->rows.at[row].terms;
    return !terms->count       ? NAN
           : terms->count == 1 ? 0
                               : -terms->at[1].coefficient / (2 * terms->at[0].coefficient);
}

// The inactive cut farthest from the new one. The outermost tangents go last, since they may be
// all that keeps the LP bounded. A vertex has at most two cuts of one curve active.
static int row_to_replace(const Kkt *kkt, const Curve *curve, double at) {
    double least = at, most = at, best = -1;
    for (int row = curve->first_row; row < curve->first_row + CUTS_PER_CURVE; row++) {
        least = fmin(least, touching_point(kkt, row));
        most = fmax(most, touching_point(kkt, row));
    }
    int chosen = -1;
    for (int row = curve->first_row; row < curve->first_row + CUTS_PER_CURVE; row++) {
        double point = touching_point(kkt, row);
        double merit = isnan(point)                      ? INFINITY
                       : point == least || point == most ? 0
                                                         : fabs(point - at);
        if (merit > best && lp_is_basic(kkt->lp[PRIMAL], kkt->columns[PRIMAL] + row)) {
            best = merit;
            chosen = row;
        }
    }
    return chosen;
}

// The line through the parabola's points at a and b is height = (a + b) base - a b.
static bool add_chord(Kkt *kkt, const Curve *curve, double a, double b) {
    int row = row_to_replace(kkt, curve, (a + b) / 2);
    if (row < 0 || !isfinite(a * b))
        return false;
    if (fabs(a + b) > LP_BENIGN_SPREAD)
        lp_be_strict(kkt->lp[PRIMAL]);
    Term terms[] = {{curve->height, curve->sharpness}, {curve->base, -curve->sharpness * (a + b)}};
    double level = -curve->sharpness * a * b;
    kkt_add_cut(kkt, row, &(TermList){terms, a + b == 0 ? 1 : 2, 2},
                curve->cost > 0 ? level : -INFINITY, curve->cost > 0 ? INFINITY : level);
    return true;
}

bool curve_add_secant(Kkt *kkt, const Curve *curve) {
    const Lp *lp = kkt->lp[PRIMAL];
    return add_chord(kkt, curve, lp_lower(lp)[curve->base], lp_upper(lp)[curve->base]);
}

bool curves_cut_point(Kkt *kkt) {
    double worthwhile = 0.01 * curves_error(kkt).cuttable / kkt->curves.count;
    bool added = false;
    for (int k = 0; k < kkt->curves.count; k++) {
        const Curve *curve = &kkt->curves.at[k];
        double base = lp_values(kkt->lp[PRIMAL])[curve->base];
        double least =
            fabs(curve->cost) * (2 * kkt_tolerance(kkt) / curve->sharpness + 1e-15 * base * base);
        if (curve_error(kkt, curve).cuttable > greater(worthwhile, least))
            added |=
                curve->cost > 0 ? add_chord(kkt, curve, base, base) : curve_add_secant(kkt, curve);
    }
    return added;
}

// A convex square that changes along the ray stops it in the end: each call looks further out.
bool curves_cut_ray(Kkt *kkt) {
    const double *ray = lp_ray(kkt->lp[PRIMAL]);
    bool added = false;
    for (int k = 0; k < kkt->curves.count; k++) {
        const Curve *curve = &kkt->curves.at[k];
        if (curve->cost < 0 || ray[curve->base] == 0)
            continue;
        double sign = copysign(1, ray[curve->base]), reach = 0;
        for (int row = curve->first_row; row < curve->first_row + CUTS_PER_CURVE; row++)
            reach = fmax(reach, sign * touching_point(kkt, row));
        if (reach < FARTHEST_TANGENT)
            added |= add_chord(kkt, curve, sign * (1 + 4 * reach), sign * (1 + 4 * reach));
    }
    return added;
}

LpStatus curve_find_end(Kkt *kkt, const Curve *curve, double direction) {
    kkt->costs[PRIMAL][curve->base] = direction;
    return kkt_solve_for_costs(kkt);
}

void curves_bound(Kkt *kkt) {
    Lp *lp = kkt->lp[PRIMAL];
    for (int k = 0; k < kkt->curves.count; k++) {
        const Curve *curve = &kkt->curves.at[k];
        if (curve->cost > 0 && kkt->curves.count > MOST_CONVEX_BOUNDED)
            continue;
        lp_push(lp);
        double lower =
            curve_find_end(kkt, curve, 1) == LP_OPTIMAL ? lp_proven_bound(lp) : -INFINITY;
        double upper =
            curve_find_end(kkt, curve, -1) == LP_OPTIMAL ? -lp_proven_bound(lp) : INFINITY;
        lp_pop(lp);
        lp_tighten(lp, curve->base, lesser(lower, upper), greater(lower, upper));
        lp_tighten(lp, curve->height, 0, 1 + 2 * greater(lower * lower, upper * upper));
        if (curve->cost < 0)
            curve_add_secant(kkt, curve);
    }
}

// A slice has its own, tight secant, so it is cut off far sooner than the whole range would be.
static bool slice_is_cut_off(Kkt *kkt, const Curve *curve, double from, double to) {
    lp_push(kkt->lp[PRIMAL]);
    lp_tighten(kkt->lp[PRIMAL], curve->base, lesser(from, to), greater(from, to));
    curve_add_secant(kkt, curve);
    LpStatus status = kkt_solve_primal(kkt, kkt_cutoff(kkt));
    for (int round = 0; round < SLICE_ROUNDS && status == LP_OPTIMAL && curves_cut_point(kkt);
         round++)
        status = kkt_solve_primal(kkt, kkt_cutoff(kkt));
    lp_pop(kkt->lp[PRIMAL]);
    return status == LP_CUTOFF || status == LP_INFEASIBLE;
}

static double shave_end(Kkt *kkt, const Curve *curve, double end, double other_end) {
    double share = 0.5;
    for (int slice = 0; slice < MOST_SLICES && share > THINNEST_SLICE && isfinite(other_end - end);
         slice++) {
        double inner = end + share * (other_end - end);
        if (slice_is_cut_off(kkt, curve, end, inner))
            end = inner;
        else
            share /= 2;
    }
    return end;
}

void curves_shave(Kkt *kkt) {
    Lp *lp = kkt->lp[PRIMAL];
    for (int k = 0; k < kkt->curves.count; k++) {
        const Curve *curve = &kkt->curves.at[k];
        if (curve->cost > 0)
            continue;
        double lower = shave_end(kkt, curve, lp_lower(lp)[curve->base], lp_upper(lp)[curve->base]);
        double upper = shave_end(kkt, curve, lp_upper(lp)[curve->base], lower);
        lp_tighten(lp, curve->base, lower, upper);
        curve_add_secant(kkt, curve);
    }
    report_close(&kkt->host->report, kkt->host->cutoff);
}
