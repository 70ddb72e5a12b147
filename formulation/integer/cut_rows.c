#include "formulation/integer/cut_rows.h"

CutRows last_rows(const Relaxation *relaxation, int count) {
    return (CutRows){lp_data(relaxation->lp)->rows.count - count, count};
}

int free_cut_row(const Relaxation *relaxation, CutRows rows) {
    const double *values = lp_values(relaxation->lp), *lower = lp_lower(relaxation->lp);
    int loosest = -1;
    double most = LP_FEASIBILITY;
    for (int row = rows.first; row < rows.first + rows.count; row++) {
        int k = relaxation->columns + row;
        if (values[k] - lower[k] > most && lp_is_basic(relaxation->lp, k)) {
            most = values[k] - lower[k];
            loosest = row;
        }
    }
    return loosest;
}
