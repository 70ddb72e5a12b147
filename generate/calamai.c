// A sum of kernels in the manner of Calamai and Vicente. In each, the leader minimises 3 - x + y
// over 1 <= x <= 3, and the follower maximises y with 0 <= y <= 2x and x + y <= rho. The optimum is
// min(4, rho - 3). Scrambling substitutes HDH for x, and another such matrix for y.
#include "generate/families.h"

#include <math.h>

// H = I - 2 v v' / v'v, and D is diagonal.
typedef struct {
    int size, first_variable;
    double *v, *d;
    double vv, vdv;
} Scrambler;

static Scrambler scrambler_new(Maker *maker, int first_variable) {
    int size = maker->recipe->leaders;
    Scrambler made = {size, first_variable, NEW(double, size), NEW(double, size), 0, 0};
    for (int k = 0; k < size; k++) {
        made.v[k] = random_between(&maker->random, 1, 100);
        made.v[k] *= random_between(&maker->random, 0, 1) ? 1 : -1;
        made.d[k] = random_between(&maker->random, 8, 80) / 8.0;
        made.vv += made.v[k] * made.v[k];
        made.vdv += made.v[k] * made.v[k] * made.d[k];
    }
    return made;
}

// Appends factor * the kernel's own variable, in terms of the problem's.
static void add_kernel_variable(const Maker *maker, const Scrambler *s, int k, double factor,
                                TermList *terms) {
    if (maker->recipe->family != FAMILY_CALAMAI_SCRAMBLED) {
        PUSH(*terms, (Term){s->first_variable + k, factor});
        return;
    }
    for (int j = 0; j < s->size; j++) {
        double entry = (j == k ? s->d[k] : 0) +
                       2 * s->v[k] * s->v[j] / s->vv * (2 * s->vdv / s->vv - s->d[k] - s->d[j]);
        if (entry != 0)
            PUSH(*terms, (Term){s->first_variable + j, factor * entry});
    }
}

static void add_kernel_row(Maker *maker, const Scrambler *sides, int k, Level level,
                           const double *factors, double lower, double upper) {
    TermList *terms = &maker_add_row(maker, level, lower, upper)->terms;
    for (int side = 0; side < 2; side++)
        if (factors[side] != 0)
            add_kernel_variable(maker, &sides[side], k, factors[side], terms);
}

static void add_kernel_costs(Maker *maker, const Scrambler *sides, int k) {
    TermList terms = {0};
    add_kernel_variable(maker, &sides[LEADER], k, -1, &terms);
    add_kernel_variable(maker, &sides[FOLLOWER], k, 1, &terms);
    for (int t = 0; t < terms.count; t++) {
        Variable *variable = &maker->problem->variables.at[terms.at[t].variable];
        variable->cost[LEADER] += terms.at[t].coefficient;
        variable->cost[FOLLOWER] -= variable->level == FOLLOWER ? terms.at[t].coefficient : 0;
    }
    maker->problem->objective.constant += 3;
    free(terms.at);
}

static void add_kernel(Maker *maker, const Scrambler *sides, int k, double rho) {
    Variable *x = &maker->problem->variables.at[k], *y = x + maker->recipe->leaders;
    add_kernel_costs(maker, sides, k);
    add_kernel_row(maker, sides, k, FOLLOWER, (double[]){-2, 1}, -INFINITY, 0);
    add_kernel_row(maker, sides, k, FOLLOWER, (double[]){1, 1}, -INFINITY, rho);
    if (maker->recipe->family == FAMILY_CALAMAI_SCRAMBLED) {
        x->lower = y->lower = -INFINITY;
        add_kernel_row(maker, sides, k, LEADER, (double[]){1, 0}, 1, 3);
        add_kernel_row(maker, sides, k, FOLLOWER, (double[]){0, 1}, 0, INFINITY);
    } else {
        x->lower = 1;
        x->upper = 3;
    }
}

void make_calamai(Maker *maker) {
    Scrambler sides[LEVEL_COUNT];
    sides[LEADER] = scrambler_new(maker, 0);
    sides[FOLLOWER] = scrambler_new(maker, maker->recipe->leaders);
    double hundredths = 0;
    for (int k = 0; k < maker->recipe->leaders; k++) {
        int rho = random_between(&maker->random, 300, 900);
        add_kernel(maker, sides, k, rho / 100.0);
        hundredths += fmin(400, rho - 300);
    }
    maker->optimum = hundredths / 100;
    for (Level level = LEADER; level < LEVEL_COUNT; level++) {
        free(sides[level].v);
        free(sides[level].d);
    }
}
