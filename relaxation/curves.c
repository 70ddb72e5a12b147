#include "relaxation/curves.h"

#include "base/hash.h"
#include "base/numeric.h"
#include "model/gradient.h"
#include "model/origin.h"

// Where the search for a convex square's minimum along a ray gives up, with its bound left open.
static const double FARTHEST_TANGENT = 1e40;
// Relative to a square: a cut cannot remove an error in its last digits.
static const double ROUNDING_OF_SQUARE = 1e-15;
static const double THINNEST_SLICE = 0.01;
// A longer objective takes too long to multiply out at a node, and one plane seldom bounds it well.
enum { MOST_ENVELOPED_NODES = 100 };
enum { MOST_CONVEX_BOUNDED = 30, MOST_SHARPNESS = 256, SLICE_ROUNDS = 8, MOST_SLICES = 40 };

static int64_t fingerprint_of(const Problem *problem, const Square *square) {
    Bytes bytes = {0};
    bytes_put_double(&bytes, square->centre);
    for (int t = 0; t < square->direction.count; t++) {
        bytes_put_int(&bytes, variable_origin(problem, square->direction.at[t].variable));
        bytes_put_double(&bytes, square->direction.at[t].coefficient);
    }
    uint64_t hash = hash_bytes(bytes.data, bytes.size);
    free(bytes.data);
    return (int64_t)(hash >> 2);
}

void curves_add(Relaxation *relaxation, LpData *data, const Squares *squares) {
    for (int k = 0; k < squares->count; k++) {
        const Square *square = &squares->at[k];
        Curve curve = {data->columns.count,
                       data->columns.count + 1,
                       data->rows.count + 1,
                       square->weight,
                       1,
                       fingerprint_of(relaxation->problem, square)};
        PUSH(data->columns, (LpColumn){-INFINITY, INFINITY, 0, false});
        PUSH(data->columns, (LpColumn){0, INFINITY, 0, false});
        int row = lp_data_add_row(data, square->direction.at, square->direction.count,
                                  square->centre, square->centre);
        PUSH(data->rows.at[row].terms, (Term){curve.base, -1});
        for (int c = 0; c < CUTS_PER_CURVE; c++)
            lp_data_add_row(data, NULL, 0, -INFINITY, INFINITY);
        PUSH(relaxation->curves, curve);
    }
}

// The height's unit is the square of the base's, so the scaled curve is a plain parabola.
void curves_scale(Relaxation *relaxation, LpData *data) {
    if (!relaxation->curves.count)
        return;
    double *unit = relaxation->unit, *costs = NEW(double, data->columns.count);
    for (int j = 0; j < data->columns.count; j++)
        costs[j] = data->columns.at[j].cost * relaxation->cost_unit;
    for (int k = 0; k < relaxation->curves.count; k++) {
        Curve *curve = &relaxation->curves.at[k];
        unit[curve->height] = unit[curve->base] * unit[curve->base];
        costs[curve->height] = curve->cost * unit[curve->height];
        curve->sharpness =
            ldexp(1, ilogb(clamp(fabs(costs[curve->height]) / 4, 1, MOST_SHARPNESS)));
    }
    relaxation->cost_unit = typical_magnitude(costs, data->columns.count);
    for (int j = 0; j < data->columns.count; j++)
        data->columns.at[j].cost = costs[j] / relaxation->cost_unit;
    for (int k = 0; k < relaxation->curves.count; k++)
        relaxation->curves.at[k].cost = data->columns.at[relaxation->curves.at[k].height].cost;
    free(costs);
}

CurveError curve_error(const Relaxation *relaxation, const Curve *curve) {
    const Lp *lp = relaxation->lp;
    double lower = lp_lower(lp)[curve->base], upper = lp_upper(lp)[curve->base];
    double base = lp_values(lp)[curve->base];
    double error = curve->cost * (base * base - lp_values(lp)[curve->height]);
    double gap = curve->cost > 0 ? 0 : greater(-curve->cost * (base - lower) * (upper - base), 0);
    return (CurveError){greater(error - gap, 0), gap};
}

CurveError curves_error(const Relaxation *relaxation) {
    CurveError total = {0, 0};
    for (int k = 0; k < relaxation->curves.count; k++) {
        CurveError error = curve_error(relaxation, &relaxation->curves.at[k]);
        total.cuttable += error.cuttable;
        total.gap += error.gap;
    }
    return total;
}

// Where the row's line is parallel to the parabola; NaN for a row not used yet.
static double touching_point(const Relaxation *relaxation, int row) {
    const TermList *terms = &lp_data(relaxation->lp)->rows.at[row].terms;
    return !terms->count       ? NAN
           : terms->count == 1 ? 0
                               : -terms->at[1].coefficient / (2 * terms->at[0].coefficient);
}

// The inactive cut farthest from the new one. The outermost tangents go last, since they may be
// all that keeps the LP bounded. A vertex has at most two cuts of one curve active.
static int row_to_replace(const Relaxation *relaxation, const Curve *curve, double at) {
    double least = at, most = at, best = -1;
    for (int row = curve->first_row; row < curve->first_row + CUTS_PER_CURVE; row++) {
        least = fmin(least, touching_point(relaxation, row));
        most = fmax(most, touching_point(relaxation, row));
    }
    int chosen = -1;
    for (int row = curve->first_row; row < curve->first_row + CUTS_PER_CURVE; row++) {
        double point = touching_point(relaxation, row);
        double merit = isnan(point)                      ? INFINITY
                       : point == least || point == most ? 0
                                                         : fabs(point - at);
        if (merit > best && lp_is_basic(relaxation->lp, relaxation->columns + row)) {
            best = merit;
            chosen = row;
        }
    }
    return chosen;
}

// The line through the parabola's points at a and b is height = (a + b) base - a b.
static bool add_chord(Relaxation *relaxation, const Curve *curve, double a, double b) {
    int row = row_to_replace(relaxation, curve, (a + b) / 2);
    if (row < 0 || !isfinite(a * b))
        return false;
    if (fabs(a + b) > LP_BENIGN_SPREAD)
        lp_be_strict(relaxation->lp);
    Term terms[] = {{curve->height, curve->sharpness}, {curve->base, -curve->sharpness * (a + b)}};
    double level = -curve->sharpness * a * b;
    LpRow chord = {curve->cost > 0 ? level : -INFINITY,
                   curve->cost > 0 ? INFINITY : level,
                   {terms, a + b == 0 ? 1 : 2, 2}};
    relaxation_replace_row(relaxation, row, &chord);
    return true;
}

bool curve_add_secant(Relaxation *relaxation, const Curve *curve) {
    const Lp *lp = relaxation->lp;
    return add_chord(relaxation, curve, lp_lower(lp)[curve->base], lp_upper(lp)[curve->base]);
}

bool curves_cut_point(Relaxation *relaxation) {
    double worthwhile = 0.01 * curves_error(relaxation).cuttable / relaxation->curves.count;
    bool added = false;
    for (int k = 0; k < relaxation->curves.count; k++) {
        const Curve *curve = &relaxation->curves.at[k];
        double base = lp_values(relaxation->lp)[curve->base];
        double least =
            fabs(curve->cost) * (2 * relaxation_tolerance(relaxation) / curve->sharpness +
                                 ROUNDING_OF_SQUARE * base * base);
        if (curve_error(relaxation, curve).cuttable > greater(worthwhile, least))
            added |= curve->cost > 0 ? add_chord(relaxation, curve, base, base)
                                     : curve_add_secant(relaxation, curve);
    }
    return added;
}

// A convex square that changes along the ray stops it in the end: each call looks further out.
bool curves_cut_ray(Relaxation *relaxation) {
    const double *ray = lp_ray(relaxation->lp);
    bool added = false;
    for (int k = 0; k < relaxation->curves.count; k++) {
        const Curve *curve = &relaxation->curves.at[k];
        if (curve->cost < 0 || ray[curve->base] == 0)
            continue;
        double sign = copysign(1, ray[curve->base]), reach = 0;
        for (int row = curve->first_row; row < curve->first_row + CUTS_PER_CURVE; row++)
            reach = fmax(reach, sign * touching_point(relaxation, row));
        if (reach < FARTHEST_TANGENT)
            added |= add_chord(relaxation, curve, sign * (1 + 4 * reach), sign * (1 + 4 * reach));
    }
    return added;
}

LpStatus curve_find_end(Relaxation *relaxation, const Curve *curve, double direction) {
    relaxation_costs(relaxation)[curve->base] = direction;
    return relaxation_solve_for_costs(relaxation);
}

void curves_bound(Relaxation *relaxation) {
    Lp *lp = relaxation->lp;
    for (int k = 0; k < relaxation->curves.count; k++) {
        const Curve *curve = &relaxation->curves.at[k];
        if (curve->cost > 0 && relaxation->curves.count > MOST_CONVEX_BOUNDED)
            continue;
        lp_push(lp);
        double lower =
            curve_find_end(relaxation, curve, 1) == LP_OPTIMAL ? lp_proven_bound(lp) : -INFINITY;
        double upper =
            curve_find_end(relaxation, curve, -1) == LP_OPTIMAL ? -lp_proven_bound(lp) : INFINITY;
        lp_pop(lp);
        lp_tighten(lp, curve->base, lesser(lower, upper), greater(lower, upper));
        lp_tighten(lp, curve->height, 0, 1 + 2 * greater(lower * lower, upper * upper));
        if (curve->cost < 0)
            curve_add_secant(relaxation, curve);
    }
}

// A slice has its own, tight secant, so it is cut off far sooner than the whole range would be.
static bool slice_is_cut_off(Relaxation *relaxation, const Curve *curve, double from, double to) {
    lp_push(relaxation->lp);
    lp_tighten(relaxation->lp, curve->base, lesser(from, to), greater(from, to));
    curve_add_secant(relaxation, curve);
    LpStatus status = relaxation_solve(relaxation, relaxation_cutoff(relaxation));
    for (int round = 0;
         round < SLICE_ROUNDS && status == LP_OPTIMAL && curves_cut_point(relaxation); round++)
        status = relaxation_solve(relaxation, relaxation_cutoff(relaxation));
    lp_pop(relaxation->lp);
    return status == LP_CUTOFF || status == LP_INFEASIBLE;
}

static double shave_end(Relaxation *relaxation, const Curve *curve, double end, double other_end) {
    double share = 0.5;
    for (int slice = 0; slice < MOST_SLICES && share > THINNEST_SLICE && isfinite(other_end - end);
         slice++) {
        double inner = end + share * (other_end - end);
        if (slice_is_cut_off(relaxation, curve, end, inner))
            end = inner;
        else
            share /= 2;
    }
    return end;
}

void curves_shave(Relaxation *relaxation) {
    Lp *lp = relaxation->lp;
    for (int k = 0; k < relaxation->curves.count; k++) {
        const Curve *curve = &relaxation->curves.at[k];
        if (curve->cost > 0)
            continue;
        double lower =
            shave_end(relaxation, curve, lp_lower(lp)[curve->base], lp_upper(lp)[curve->base]);
        double upper = shave_end(relaxation, curve, lp_upper(lp)[curve->base], lower);
        lp_tighten(lp, curve->base, lower, upper);
        curve_add_secant(relaxation, curve);
    }
    report_close(&relaxation->host->report, relaxation->host->cutoff);
}

// c (x - a)(y - b) >= 0 at two corners (a, b) of the bounds, and anywhere for a convex square. So
// c x y >= c (b x + a y - a b). False if both corners lie at infinity.
static bool add_plane(const Relaxation *relaxation, Monomial product, Polynomial *plane) {
    const double *values = lp_values(relaxation->lp), *unit = relaxation->unit;
    int j = product.first, k = product.second;
    double x = values[j] * unit[j], y = values[k] * unit[k], c = product.coefficient;
    double a = x, b = y, least = j == k && c > 0 ? 0 : INFINITY;
    for (int upper = 0; upper < 2; upper++) {
        double first = upper ? relaxation_upper(relaxation, j) : relaxation_lower(relaxation, j);
        double second =
            upper == (c > 0) ? relaxation_upper(relaxation, k) : relaxation_lower(relaxation, k);
        double loss = fabs((x - first) * (y - second));
        if (loss < least) {
            least = loss;
            a = first;
            b = second;
        }
    }
    PUSH(plane->terms, (Term){j, c * b});
    PUSH(plane->terms, (Term){k, c * a});
    PUSH(plane->terms, (Term){relaxation->problem->variables.count, -c * a * b});
    return isfinite(least);
}

// The term of the variable after the last is a constant. The bound gives away the rounding of terms
// that may cancel.
static double minimise_plane(Relaxation *relaxation, const Polynomial *plane) {
    int variables = relaxation->problem->variables.count;
    double constant = plane->constant, size = fabs(constant), largest = 0;
    double *costs = relaxation_costs(relaxation);
    for (int t = 0; t < plane->terms.count; t++) {
        Term term = plane->terms.at[t];
        int j = term.variable;
        if (j < variables)
            costs[j] += term.coefficient * relaxation->unit[j];
        else
            constant += term.coefficient;
    }
    for (int j = 0; j < variables; j++)
        largest = greater(largest, fabs(costs[j]));
    double unit = typical_magnitude(costs, variables);
    for (int j = 0; j < variables; j++)
        costs[j] /= unit;
    bool solved = relaxation_solve_for_costs(relaxation) == LP_OPTIMAL;
    relaxation->on_ray = false;
    for (int t = 0; solved && t < plane->terms.count; t++) {
        int j = plane->terms.at[t].variable;
        size += fabs(plane->terms.at[t].coefficient *
                     (j < variables ? lp_values(relaxation->lp)[j] * relaxation->unit[j] : 1));
    }
    if (!solved || largest > LP_BENIGN_SPREAD * unit)
        return -INFINITY;
    return unit * lp_proven_bound(relaxation->lp) + constant -
           plane->terms.count * SUM_ROUNDING * size;
}

double curves_envelope_bound(Relaxation *relaxation) {
    if (relaxation->problem->objective.nonlinear.count > MOST_ENVELOPED_NODES)
        return -INFINITY;
    Polynomial plane = leader_polynomial(relaxation->problem);
    bool bounded = true;
    for (int m = 0; bounded && m < plane.monomials.count; m++)
        bounded = add_plane(relaxation, plane.monomials.at[m], &plane);
    double bound = bounded ? minimise_plane(relaxation, &plane) : -INFINITY;
    polynomial_free(&plane);
    return bound;
}
