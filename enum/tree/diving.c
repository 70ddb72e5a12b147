#include "enum/tree/diving.h"

#include "relaxation/curves.h"
#include "relaxation/points.h"

enum { CUT_ROUNDS = 5 };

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
