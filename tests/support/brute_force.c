// The inducible region is a union of faces of the rows' polyhedron. Within a box, an optimum is
// then the only stationary point of the objective on some set of tight rows: a vertex, if it is
// linear. The follower is optimal where its cost is in the cone of its own tight rows. A problem is
// unbounded if a box twice as large gives a better value.
#include "tests/support/brute_force.h"

#include <assert.h>
#include <math.h>
#include <string.h>

enum { MOST = 6, MOST_PLANES = 48 };
static const long double BOX = 1e7L; // beyond every vertex, by Hadamard's bound

typedef long double Real;

// normal'z >= level
typedef struct {
    Real normal[MOST], level;
    bool followers;
} Plane;

typedef struct {
    const Problem *problem;
    int size;
    Plane planes[MOST_PLANES];
    int plane_count;
    Real gradient[MOST], hessian[MOST][MOST]; // at 0, as minimised
    bool curved;
    Plane tight[MOST];
    Real best;
} Enumeration;

typedef Real System[2 * MOST][2 * MOST + 1];

// Gauss-Jordan; the last column ends as the solution. False unless that exists and is unique.
static bool solve_system(System system, int rows, int unknowns) {
    for (int c = 0; c < unknowns; c++) {
        int pivot = c;
        for (int r = c; r < rows; r++)
            pivot = fabsl(system[r][c]) > fabsl(system[pivot][c]) ? r : pivot;
        if (c >= rows || fabsl(system[pivot][c]) < 1e-11L)
            return false;
        Real scale = system[pivot][c];
        for (int k = c; k <= unknowns; k++) {
            Real moved = system[pivot][k] / scale;
            system[pivot][k] = system[c][k];
            system[c][k] = moved;
        }
        for (int r = 0; r < rows; r++)
            for (int k = unknowns; r != c && k >= c; k--)
                system[r][k] -= system[r][c] * system[c][k];
    }
    for (int r = unknowns; r < rows; r++)
        if (fabsl(system[r][unknowns]) > 1e-11L)
            return false;
    return true;
}

static Real slack(const Enumeration *all, const Plane *plane, const Real *point) {
    Real sum = -plane->level;
    for (int j = 0; j < all->size; j++)
        sum += plane->normal[j] * point[j];
    return sum;
}

static bool cost_is_mix_of(const Enumeration *all, const Plane *const *planes, int count) {
    System system;
    int rows = 0;
    for (int j = 0; j < all->size; j++) {
        const Variable *variable = &all->problem->variables.at[j];
        if (variable->level != FOLLOWER)
            continue;
        for (int p = 0; p < count; p++)
            system[rows][p] = planes[p]->normal[j];
        system[rows++][count] =
            level_objective(all->problem, FOLLOWER)->sense * variable->cost[FOLLOWER];
    }
    bool solved = solve_system(system, rows, count);
    for (int p = 0; solved && p < count; p++)
        solved = system[p][count] > -1e-11L;
    return solved;
}

static bool follower_is_optimal(const Enumeration *all, const Real *point, const Plane **chosen,
                                int count, int first) {
    if (cost_is_mix_of(all, chosen, count))
        return true;
    for (int p = first; p < all->plane_count && count < all->size; p++) {
        chosen[count] = &all->planes[p];
        if (all->planes[p].followers && slack(all, chosen[count], point) < 1e-8L &&
            follower_is_optimal(all, point, chosen, count + 1, p + 1))
            return true;
    }
    return false;
}

static bool stationary_point(const Enumeration *all, int count, Real *point) {
    int n = all->size, unknowns = count == n ? n : n + count;
    System system;
    memset(system, 0, sizeof(system[0]) * (size_t)unknowns);
    for (int t = 0; t < count; t++) {
        memcpy(system[t], all->tight[t].normal, sizeof(Real) * (size_t)n);
        system[t][unknowns] = all->tight[t].level;
    }
    for (int j = 0; j < n && count < n; j++) {
        memcpy(system[count + j], all->hessian[j], sizeof(Real) * (size_t)n);
        for (int t = 0; t < count; t++)
            system[count + j][n + t] = all->tight[t].normal[j];
        system[count + j][unknowns] = -all->gradient[j];
    }
    bool solved = solve_system(system, unknowns, unknowns);
    for (int j = 0; j < n; j++)
        point[j] = system[j][unknowns];
    return solved;
}

static void try_point(Enumeration *all, int count) {
    Real point[MOST], value = 0;
    if (!stationary_point(all, count, point))
        return;
    for (int j = 0; j < all->size; j++) {
        value += all->gradient[j] * point[j];
        for (int k = 0; k < all->size; k++)
            value += all->hessian[j][k] * point[j] * point[k] / 2;
    }
    for (int p = 0; p < all->plane_count; p++)
        if (slack(all, &all->planes[p], point) < -1e-8L)
            return;
    const Plane *chosen[MOST];
    if (value < all->best && follower_is_optimal(all, point, chosen, 0, 0))
        all->best = value;
}

static void choose_planes(Enumeration *all, int count, int first) {
    if (count == all->size || all->curved)
        try_point(all, count);
    for (int p = first; p < all->plane_count && count < all->size; p++) {
        all->tight[count] = all->planes[p];
        choose_planes(all, count + 1, p + 1);
    }
}

static void fix_integers(Enumeration *all, int j, int count) {
    while (j < all->size && !all->problem->variables.at[j].integer)
        j++;
    if (j == all->size) {
        choose_planes(all, count, 0);
        return;
    }
    const Variable *variable = &all->problem->variables.at[j];
    for (int value = (int)variable->lower; value <= variable->upper; value++) {
        all->tight[count] = (Plane){.level = value};
        all->tight[count].normal[j] = 1;
        fix_integers(all, j + 1, count + 1);
    }
}

static void add_plane(Enumeration *all, const TermList *terms, Real side, Real bound,
                      bool followers) {
    if (isinf(bound))
        return;
    assert(all->plane_count < MOST_PLANES);
    Plane plane = {.level = side * bound, .followers = followers};
    for (int t = 0; t < terms->count; t++)
        plane.normal[terms->at[t].variable] = side * terms->at[t].coefficient;
    all->planes[all->plane_count++] = plane;
}

static void add_planes(Enumeration *all, Real box) {
    for (int j = 0; j < all->size; j++) {
        const Variable *variable = &all->problem->variables.at[j];
        TermList unit = {&(Term){j, 1}, 1, 1};
        bool follows = variable->level == FOLLOWER;
        if (variable->integer)
            continue;
        add_plane(all, &unit, 1, fmaxl(variable->lower, -box),
                  follows && isfinite(variable->lower));
        add_plane(all, &unit, -1, fminl(variable->upper, box),
                  follows && isfinite(variable->upper));
    }
    for (int i = 0; i < all->problem->rows.count; i++) {
        const Row *row = &all->problem->rows.at[i];
        add_plane(all, &row->terms, 1, row->lower, row->level == FOLLOWER);
        add_plane(all, &row->terms, -1, row->upper, row->level == FOLLOWER);
    }
}

static Real value_at(const Problem *problem, int first, int second) {
    double point[MOST + 1] = {0};
    point[first]++;
    point[second]++;
    return problem->objective.sense * problem_objective(problem, LEADER, point);
}

// Differences are exact for a quadratic with whole coefficients. Index MOST is no variable.
static void read_objective(Enumeration *all) {
    const Problem *problem = all->problem;
    Real origin = value_at(problem, MOST, MOST);
    for (int j = 0; j < all->size; j++) {
        for (int k = 0; k < all->size; k++)
            all->hessian[j][k] = value_at(problem, j, k) - value_at(problem, j, MOST) -
                                 value_at(problem, k, MOST) + origin;
        all->gradient[j] = value_at(problem, j, MOST) - origin - all->hessian[j][j] / 2;
    }
    all->curved = problem->objective.nonlinear.count > 0;
}

static Real best_within(const Problem *problem, Real box) {
    Enumeration all = {.problem = problem, .size = problem->variables.count, .best = INFINITY};
    assert(all.size <= MOST);
    read_objective(&all);
    add_planes(&all, box);
    fix_integers(&all, 0, 0);
    return all.best + value_at(problem, MOST, MOST);
}

Truth brute_force(const Problem *problem) {
    Real best = best_within(problem, BOX);
    if (isinf(best))
        return (Truth){STATUS_INFEASIBLE, NAN};
    if (best_within(problem, 2 * BOX) < best - 1e-3L)
        return (Truth){STATUS_UNBOUNDED, NAN};
    return (Truth){STATUS_OPTIMAL, (double)(problem->objective.sense * best)};
}
