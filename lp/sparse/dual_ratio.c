// The dual ratio test, with bound flipping and Harris's tolerance. A boxed variable whose reduced
// cost changes sign goes to its other bound, as long as the row stays infeasible. The breakpoints
// are passed in groups that tie within the tolerance, and the largest entry of the last one enters.
#include "lp/sparse/sparse.h"

// An earlier group is taken if the last has only entries below this share of its best.
static const double SHARE_OF_BEST = 0.1;
enum { MANY_BREAKPOINTS = 32, COARSE_GROWTH = 4 };

typedef struct {
    const LpState *state;
    Breakpoint *points;
    int count;
    double tolerance;
} Breakpoints;

// How much of the row's infeasibility a flip takes away. A flip to a far bound would round the
// values away, so such a variable enters instead.
static double relief(const LpState *state, const Breakpoint *point) {
    double range = state->upper[point->variable] - state->lower[point->variable];
    return range < LP_FAR ? range * point->size : INFINITY;
}

static double reach_of(const Breakpoints *all, const Breakpoint *point) {
    return greater(point->slack + all->tolerance, all->tolerance / 8) / point->size;
}

// Leaves out what lies beyond a breakpoint that no flip can pass.
static void gather(const Sparse *sparse, Breakpoints *all, double gap) {
    const Packed row = sparse->row.first;
    const double *reduced = sparse->top->reduced;
    const uint8_t *status = sparse->top->status;
    double sign = copysign(1, gap), speed = 0;
    for (int e = 0; e < row.count; e++) {
        int k = row.index[e];
        double entry = sign * row.value[e];
        Breakpoint point = {k, fabs(entry), copysign(1, entry) * reduced[k]};
        // One test, since the signs alone cannot be predicted.
        if (point.size * (status[k] >> (entry < 0) & 1) <=
            greater(LP_LEAST_PIVOT, point.slack * speed))
            continue;
        all->points[all->count++] = point;
        if (relief(all->state, &point) >= fabs(gap))
            speed = greater(speed, (1 - 0x1p-40) / reach_of(all, &point));
    }
}

// Brings forward those from `first` on that a step of `reach` passes, and returns their end.
static int pass(const Breakpoints *all, int first, double reach) {
    Breakpoint *points = all->points;
    for (int e = first; e < all->count; e++)
        if (points[e].slack <= reach * points[e].size) {
            Breakpoint passed = points[e];
            points[e] = points[first];
            points[first++] = passed;
        }
    return first;
}

static double next_reach(const Breakpoints *all, int first) {
    double reach = INFINITY;
    for (int e = first; e < all->count; e++)
        reach = lesser(reach, reach_of(all, &all->points[e]));
    return reach * (1 + 0x1p-50);
}

// Drops the breakpoints that lie well beyond the step, so that the fine groups are found among few.
static void narrow(Breakpoints *all, double slope) {
    int end = 0;
    for (double reach = 0; end < all->count && slope > 0;) {
        reach = greater(COARSE_GROWTH * reach, next_reach(all, end));
        int first = end;
        end = pass(all, first, reach);
        for (int e = first; e < end; e++)
            slope -= relief(all->state, &all->points[e]);
        if (end == first)
            break;
    }
    all->count = end;
}

DualRatio sparse_dual_ratio(Sparse *sparse, const LpState *state, double gap) {
    Breakpoints all = {state, sparse->breakpoints, 0,
                       sparse->shifted ? LP_SHIFTED_OPTIMALITY : LP_OPTIMALITY};
    gather(sparse, &all, gap);
    if (all.count > MANY_BREAKPOINTS)
        narrow(&all, fabs(gap));
    double slope = fabs(gap), largest = 0;
    int chosen = -1, flips = 0;
    for (int first = 0, end; first < all.count && slope > LP_FEASIBILITY; first = end) {
        end = pass(&all, first, next_reach(&all, first));
        if (end == first)
            break; // only NaN does that
        int best = first;
        for (int e = first; e < end; e++) {
            slope -= relief(state, &all.points[e]);
            best = all.points[e].size > all.points[best].size ? e : best;
        }
        largest = greater(largest, all.points[best].size);
        if (all.points[best].size >= SHARE_OF_BEST * lesser(largest, 1)) {
            chosen = best;
            flips = first;
        }
    }
    if (chosen < 0 || slope > LP_FEASIBILITY)
        return (DualRatio){NO_VARIABLE, 0, 0, 0};
    const Breakpoint *point = &all.points[chosen];
    double step = greater(point->slack, 0) / point->size, rise = step * fabs(gap);
    for (int e = 0; e < flips; e++)
        rise -= relief(state, &all.points[e]) * (step - all.points[e].slack / all.points[e].size);
    return (DualRatio){point->variable, flips, packed_at(sparse->row.first, point->variable), rise};
}
