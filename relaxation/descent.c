#include "relaxation/descent.h"

#include "base/numeric.h"
#include "relaxation/points.h"

#include <float.h>
#include <string.h>

enum {
    VERTICES_MIXED = 3,
    MOST_VERTICES = 12,
    MOST_LP_STEPS = 50,
    SECTIONS = 40,
    FEW_VARIABLES = 30
};
static const double LONGEST_RAY_STEP = 1e7;
// Steps that gain less are left to the local solver that follows.
static const double LEAST_STEP_GAIN = 1e-7;

static int size_of(const Relaxation *relaxation) {
    return relaxation->problem->variables.count;
}

static void copy_point(const Relaxation *relaxation, double *target, const double *source) {
    memcpy(target, source, (size_t)size_of(relaxation) * sizeof(double));
}

// Leaves a vertex in relaxation->point, or a point some way along a ray.
static bool random_vertex(Relaxation *relaxation, Random *random) {
    for (int j = 0; j < size_of(relaxation); j++)
        relaxation_costs(relaxation)[j] = random_unit(random) - 0.5;
    if (!has_point(relaxation_solve_for_costs(relaxation)))
        return false;
    relaxation_read_point(relaxation);
    double length = ldexp(random_unit(random), random_between(random, 0, 6));
    for (int j = 0; j < size_of(relaxation); j++)
        relaxation->point[j] += length * relaxation->ray[j];
    return true;
}

bool descent_start(Relaxation *relaxation, Random *random, double *point) {
    int vertices = 0;
    lp_push(relaxation->lp);
    while (vertices < MOST_VERTICES && random_vertex(relaxation, random)) {
        double share = random_unit(random);
        for (int j = 0; j < size_of(relaxation); j++)
            point[j] = vertices ? point[j] + share * (relaxation->point[j] - point[j])
                                : relaxation->point[j];
        if (++vertices >= VERTICES_MIXED &&
            isfinite(merit_at(relaxation->problem, point).violation))
            break;
    }
    lp_pop(relaxation->lp);
    return vertices > 0;
}

typedef struct {
    const Relaxation *relaxation;
    const double *from, *direction;
    double *trial;
} Line;

static double value_along(const Line *line, double step) {
    for (int j = 0; j < size_of(line->relaxation); j++)
        line->trial[j] = line->from[j] + step * line->direction[j];
    return merit_at(line->relaxation->problem, line->trial).value;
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

bool descent_lp_vertex(Relaxation *relaxation, const double *point) {
    double *costs = relaxation_costs(relaxation), steepest = DBL_MIN;
    problem_gradient(relaxation->problem, point, costs);
    for (int j = 0; j < size_of(relaxation); j++)
        steepest = greater(steepest, fabs(costs[j] *= relaxation->unit[j]));
    for (int j = 0; j < size_of(relaxation); j++)
        costs[j] = isfinite(steepest) ? costs[j] / steepest : 0;
    if (!has_point(relaxation_solve_for_costs(relaxation)))
        return false;
    relaxation_read_point(relaxation);
    return true;
}

bool descent_lp_step(Relaxation *relaxation, double *point, double least_gain) {
    double *direction = NEW(double, 2 * size_of(relaxation)),
           before = merit_at(relaxation->problem, point).value;
    Line line = {relaxation, point, direction, direction + size_of(relaxation)};
    bool improved = isfinite(before) && descent_lp_vertex(relaxation, point);
    if (improved) {
        for (int j = 0; j < size_of(relaxation); j++)
            direction[j] =
                relaxation->on_ray ? relaxation->ray[j] : relaxation->point[j] - point[j];
        double longest = 1;
        while (relaxation->on_ray && longest < LONGEST_RAY_STEP &&
               value_along(&line, 2 * longest) < value_along(&line, longest))
            longest *= 2;
        double after = value_along(&line, best_step(&line, relaxation->on_ray ? 2 * longest : 1));
        if (after < before)
            copy_point(relaxation, point, line.trial);
        improved = after < before - least_gain * (1 + fabs(before)) && longest < LONGEST_RAY_STEP;
    }
    free(direction);
    return improved;
}

Merit descent_near(Relaxation *relaxation, const double *hint, double *point) {
    host_count(relaxation->host, COUNT_LOCAL_SOLVES);
    int variables = size_of(relaxation), count = variables + relaxation->problem->rows.count;
    double *lower = NEW(double, 2 * count), *upper = lower + count;
    for (int k = 0; k < count; k++) {
        int own = k < variables ? k : relaxation->columns + k - variables;
        lower[k] = lp_lower(relaxation->lp)[own] * relaxation->unit[own];
        upper[k] = lp_upper(relaxation->lp)[own] * relaxation->unit[own];
    }
    LocalProblem local = {relaxation->problem,
                          {lower, upper},
                          relaxation->unit,
                          hint,
                          relaxation->context.interrupted,
                          relaxation->context.owner};
    Merit merit = local_minimise(&local, point);
    free(lower);
    return merit;
}

// LP steps ignore nonlinear rows. They are cheap, and all that a very large problem gets.
Merit descent_finish(Relaxation *relaxation, double *point) {
    bool stepping = size_of(relaxation) > FEW_VARIABLES && !relaxation->nonlinear_rows;
    lp_push(relaxation->lp);
    for (int step = 0; stepping && step < MOST_LP_STEPS; step++)
        stepping = descent_lp_step(relaxation, point, LEAST_STEP_GAIN) &&
                   !host_interrupted(relaxation->host);
    lp_pop(relaxation->lp);
    return descent_near(relaxation, NULL, point);
}

Merit descent_multistart(Relaxation *relaxation, Random *random, int starts, double *point) {
    Merit best = {INFINITY, INFINITY};
    double *trial = NEW(double, size_of(relaxation));
    for (int start = 0; start < starts && !host_interrupted(relaxation->host) &&
                        descent_start(relaxation, random, trial);
         start++) {
        Merit merit = descent_finish(relaxation, trial);
        if (start == 0 || merit_is_better(merit, best)) {
            best = merit;
            copy_point(relaxation, point, trial);
        }
    }
    free(trial);
    return best;
}
