// The LP holds only a few more rows than can be active; violated cuts take inactive ones' places.
#include "enum/benders/cuts.h"

#include "base/numeric.h"

#include <math.h>

enum { SPARE_ROWS = 4, ROUNDS_PER_ROW = 4 };

void cut_set_init(CutSet *set, int size, const Settings *settings) {
    *set = (CutSet){.size = size, .context = lp_context(settings, &set->counters)};
    LpData data = {0};
    for (int j = 0; j <= size; j++)
        PUSH(data.columns, (LpColumn){-INFINITY, INFINITY, j == size, false});
    for (int i = 0; i < size + SPARE_ROWS; i++)
        lp_data_add_row(&data, NULL, 0, -INFINITY, INFINITY);
    set->lp = lp_new(&data, &set->context);
}

void cut_set_free(CutSet *set) {
    for (int c = 0; c < set->cuts.count; c++)
        free(set->cuts.at[c].slopes);
    free(set->cuts.at);
    lp_free(set->lp);
}

void cut_set_add(CutSet *set, Cut cut) {
    if (cut.kind == CUT_OPTIMALITY && set->theta_unit == 0)
        set->theta_unit = typical_magnitude(cut.slopes, set->size);
    PUSH(set->cuts, cut);
}

static double row_unit(const CutSet *set, const Cut *cut) {
    return cut->kind == CUT_OPTIMALITY ? set->theta_unit : 1;
}

static const Cut *most_violated(const CutSet *set, bool theta_unbounded) {
    const double *values = lp_values(set->lp);
    const Cut *worst = NULL;
    double largest = LEAST_BENDERS_VIOLATION;
    for (int c = 0; c < set->cuts.count; c++) {
        const Cut *cut = &set->cuts.at[c];
        double violation = cut->value;
        for (int j = 0; j < set->size; j++)
            violation += cut->slopes[j] * values[j];
        violation /= row_unit(set, cut);
        if (cut->kind == CUT_OPTIMALITY)
            violation = theta_unbounded ? INFINITY : violation - values[set->size];
        if (violation >= largest) {
            largest = violation;
            worst = cut;
        }
    }
    return worst;
}

static bool load_cut(CutSet *set, const Cut *cut, int round) {
    int rows = set->size + SPARE_ROWS, row = round % rows, tried = 0;
    for (; tried < rows && !lp_is_basic(set->lp, set->size + 1 + row); tried++)
        row = (row + 1) % rows;
    if (tried == rows)
        return false;
    TermList terms = {0};
    for (int j = 0; j < set->size; j++)
        if (cut->slopes[j] != 0)
            PUSH(terms, (Term){j, cut->slopes[j] / row_unit(set, cut)});
    if (cut->kind == CUT_OPTIMALITY)
        PUSH(terms, (Term){set->size, -1});
    lp_replace_row(set->lp, row, &terms, -INFINITY, -cut->value / row_unit(set, cut));
    free(terms.at);
    return true;
}

double cut_set_bound(CutSet *set, const double *box, double cutoff, double *point) {
    Lp *lp = set->lp;
    double unit = set->theta_unit > 0 ? set->theta_unit : 1;
    lp_push(lp);
    for (int j = 0; j < set->size; j++)
        lp_tighten(lp, j, box[j], box[set->size + j]);
    for (int round = 0;; round++) {
        LpStatus status = lp_solve(lp, cutoff / unit);
        if ((status != LP_OPTIMAL && status != LP_UNBOUNDED) ||
            round > ROUNDS_PER_ROW * (set->size + SPARE_ROWS))
            break;
        const Cut *cut = most_violated(set, status == LP_UNBOUNDED);
        if (!cut || !load_cut(set, cut, round))
            break;
    }
    for (int j = 0; j < set->size; j++)
        point[j] = clamp(lp_values(lp)[j], box[j], box[set->size + j]);
    double bound = lp_proven_bound(lp) * unit;
    lp_pop(lp);
    return bound;
}
