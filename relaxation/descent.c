#include "relaxation/descent.h"

#include "base/numeric.h"
#include "formulation/kkt/solve.h"

#include <string.h>

enum {
    VERTICES_MIXED = 3,
    MOST_VERTICES = 12,
    MOST_LP_STEPS = 50,
    SECTIONS = 40,
    FEW_VARIABLES = 30
};
static const double LONGEST_RAY_STEP = 1e7;

static int size_of(const Kkt *kkt) {
    return kkt->problem->variables.count;
}

static void copy_point(const Kkt *kkt, double *target, const double *source) {
    memcpy(target, source, (size_t)size_of(kkt) * sizeof(double));
}

// Leaves a vertex in kkt->point, or a point some way along a ray.
static bool random_vertex(Kkt *kkt, Random *random) {
    for (int j = 0; j < size_of(kkt); j++)
        kkt->costs[PRIMAL][j] = random_unit(random) - 0.5;
    if (!has_point(kkt_solve_for_costs(kkt)))
        return false;
    kkt_read_point(kkt);
    double length = ldexp(random_unit(random), random_between(random, 0, 6));
    for (int j = 0; j < size_of(kkt); j++)
        kkt->point[j] += length * kkt->ray[j];
    return true;
}

bool descent_start(Kkt *kkt, Random *random, double *point) {
    int vertices = 0;
    lp_push(kkt->lp[PRIMAL]);
    while (vertices < MOST_VERTICES && random_vertex(kkt, random)) {
        double share = random_unit(random);
        for (int j = 0; j < size_of(kkt); j++)
            point[j] = vertices ? point[j] + share * (kkt->point[j] - point[j]) : kkt->point[j];
        if (++vertices >= VERTICES_MIXED && isfinite(merit_at(kkt->problem, point).violation))
            break;
    }
    lp_pop(kkt->lp[PRIMAL]);
    return vertices > 0;
}

typedef struct {
    const Kkt *kkt;
    const double *from, *direction;
    double *trial;
} Line;

static double value_along(const Line *line, double step) {
    for (int j = 0; j < size_of(line->kkt); j++)
        line->trial[j] = line->from[j] + step * line->direction[j];
    return merit_at(line->kkt->problem, line->trial).value;
}

// Golden sections, and then the far end, where a concave objective has its minimum.
static double best_step(const Line *line, double longest) {
    const double golden = 0.3819660112501051;
    double low = 0, high = longest, inner = golden * longest,
           inner_value = value_along(line, inner);
    for (int section = 0; section < SECTIONS; section++) {
        bool right = high - inner > inner - low;
        double other = inner + golden * ((right ? high : low) - inner),
               value = value_along(line, other);
        if (value < inner_value || (isinf(inner_value) && !right)) {
            *(right ? &low : &high) = inner;
            inner = other;
            inner_value = value;
        } else {
            *(right ? &high : &low) = other;
        }
    }
    return value_along(line, longest) <= inner_value ? longest : inner;
}

bool descent_lp_vertex(Kkt *kkt, const double *point) {
    double *costs = kkt->costs[PRIMAL], steepest = 1e-300;
    problem_gradient(kkt->problem, point, costs);
    for (int j = 0; j < size_of(kkt); j++)
        steepest = greater(steepest, fabs(costs[j] *= kkt->unit[PRIMAL][j]));
    for (int j = 0; j < size_of(kkt); j++)
        costs[j] = isfinite(steepest) ? costs[j] / steepest : 0;
    if (!has_point(kkt_solve_for_costs(kkt)))
        return false;
    kkt_read_point(kkt);
    return true;
}

bool descent_lp_step(Kkt *kkt, double *point, double least_gain) {
    double *direction = NEW(double, 2 * size_of(kkt)), before = merit_at(kkt->problem, point).value;
    Line line = {kkt, point, direction, direction + size_of(kkt)};
    bool improved = isfinite(before) && descent_lp_vertex(kkt, point);
    if (improved) {
        for (int j = 0; j < size_of(kkt); j++)
            direction[j] = kkt->on_ray ? kkt->ray[j] : kkt->point[j] - point[j];
        double longest = 1;
        while (kkt->on_ray && longest < LONGEST_RAY_STEP &&
               value_along(&line, 2 * longest) < value_along(&line, longest))
            longest *= 2;
        double after = value_along(&line, best_step(&line, kkt->on_ray ? 2 * longest : 1));
        if (after < before)
            copy_point(kkt, point, line.trial);
        improved = after < before - least_gain * (1 + fabs(before)) && longest < LONGEST_RAY_STEP;
    }
    free(direction);
    return improved;
}

Merit descent_near(Kkt *kkt, const double *hint, double *point) {
    kkt_count(kkt, COUNT_LOCAL_SOLVES);
    int variables = size_of(kkt), count = variables + kkt->problem->rows.count;
    double *lower = NEW(double, 2 * count), *upper = lower + count;
    for (int k = 0; k < count; k++) {
        int own = k < variables ? k : kkt->columns[PRIMAL] + k - variables;
        lower[k] = lp_lower(kkt->lp[PRIMAL])[own] * kkt->unit[PRIMAL][own];
        upper[k] = lp_upper(kkt->lp[PRIMAL])[own] * kkt->unit[PRIMAL][own];
    }
    LocalProblem local = {kkt->problem, {lower, upper},           kkt->unit[PRIMAL],
                          hint,         kkt->context.interrupted, kkt->context.owner};
    Merit merit = local_minimise(&local, point);
    free(lower);
    return merit;
}

// LP steps ignore nonlinear rows. They are cheap, and all that a very large problem gets.
Merit descent_finish(Kkt *kkt, double *point) {
    bool stepping = size_of(kkt) > FEW_VARIABLES && !kkt->nonlinear_rows;
    lp_push(kkt->lp[PRIMAL]);
    for (int step = 0; stepping && step < MOST_LP_STEPS; step++)
        stepping = descent_lp_step(kkt, point, 1e-7) && !kkt_interrupted(kkt);
    lp_pop(kkt->lp[PRIMAL]);
    return descent_near(kkt, NULL, point);
}

Merit descent_multistart(Kkt *kkt, Random *random, int starts, double *point) {
    Merit best = {INFINITY, INFINITY};
    double *trial = NEW(double, size_of(kkt));
    for (int start = 0;
         start < starts && !kkt_interrupted(kkt) && descent_start(kkt, random, trial); start++) {
        Merit merit = descent_finish(kkt, trial);
        if (start == 0 || merit_is_better(merit, best)) {
            best = merit;
            copy_point(kkt, point, trial);
        }
    }
    free(trial);
    return best;
}
