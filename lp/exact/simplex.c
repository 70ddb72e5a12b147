// The bounded primal method. While some basic variable is outside its bounds, the objective is the
// sum of those distances.
#include "lp/exact/exact.h"
#include "lp/exact/inverse.h"

#include <assert.h>

enum {
    STALL_LIMIT = 30, // degenerate steps before Bland's rule takes over
    WORK_PER_POLL = 100000,
};

typedef struct {
    ExactSolve *solve;
    RationalLp lp;
    Inverse inverse;
    mpq_t *value, *reduced; // by variable
    mpq_t *dual, *column;   // by row
    bool *ignored;          // by variable: what it gains along its ray is rounding
    int stalled;
    int64_t next_poll;
    LpStatus ending; // LP_UNSOLVED while the solve may go on
} Simplex;

typedef struct {
    int variable, direction;
    int row; // that blocks it; -1 for its own bound, or for none
    bool finite;
    mpq_t length;
} Step;

static bool go_on(void *self) {
    Simplex *simplex = self;
    const LpContext *context = simplex->solve->context;
    if (simplex->inverse.work > simplex->solve->work_left)
        simplex->ending = LP_FAILED;
    if (simplex->ending == LP_UNSOLVED && simplex->inverse.work >= simplex->next_poll) {
        simplex->next_poll = simplex->inverse.work + WORK_PER_POLL;
        if (context->interrupted && context->interrupted(context->owner))
            simplex->ending = LP_INTERRUPTED;
    }
    return simplex->ending == LP_UNSOLVED;
}

static RationalBound *bound_of(const Simplex *simplex, int variable, int side) {
    return side > 0 ? &simplex->lp.upper[variable] : &simplex->lp.lower[variable];
}

// Positive beyond the bound on that side, 0 on it, and negative within.
static int beyond(const Simplex *simplex, int variable, int side) {
    const RationalBound *bound = bound_of(simplex, variable, side);
    if (!bound->finite)
        return -1;
    int order = mpq_cmp(simplex->value[variable], bound->value);
    return side * ((order > 0) - (order < 0));
}

// 1 above the bounds, -1 below, and 0 within.
static int violation(const Simplex *simplex, int variable) {
    return (beyond(simplex, variable, 1) > 0) - (beyond(simplex, variable, -1) > 0);
}

static void set_values(Simplex *simplex) {
    const LpState *state = simplex->solve->state;
    bool *basic = simplex->solve->basic;
    for (int k = 0; k < simplex->lp.variables; k++)
        basic[k] = false;
    for (int i = 0; i < simplex->lp.rows; i++)
        basic[simplex->inverse.head[i]] = true;
    for (int k = 0; k < simplex->lp.variables; k++) {
        if (basic[k])
            continue;
        double rest = resting_value(state, k);
        if (isfinite(rest) && rest != 0)
            mpq_set(simplex->value[k],
                    bound_of(simplex, k, rest > state->lower[k] ? 1 : -1)->value);
        const RationalColumn *column = &simplex->lp.columns[k];
        for (int e = 0; e < column->count; e++)
            inverse_subtract_product(&simplex->inverse, simplex->column[column->at[e].row],
                                     column->at[e].value, simplex->value[k]);
    }
    inverse_ftran(&simplex->inverse, simplex->column);
    for (int i = 0; i < simplex->lp.rows; i++)
        mpq_set(simplex->value[simplex->inverse.head[i]], simplex->column[i]);
}

static bool is_feasible(const Simplex *simplex) {
    for (int i = 0; i < simplex->lp.rows; i++)
        if (violation(simplex, simplex->inverse.head[i]))
            return false;
    return true;
}

static void price(Simplex *simplex, bool feasible) {
    const RationalLp *lp = &simplex->lp;
    for (int i = 0; i < lp->rows; i++) {
        int variable = simplex->inverse.head[i];
        if (feasible)
            mpq_set(simplex->dual[i], lp->cost[variable]);
        else
            mpq_set_si(simplex->dual[i], violation(simplex, variable), 1);
    }
    inverse_btran(&simplex->inverse, simplex->dual);
    simplex->inverse.work += lp->variables;
    for (int k = 0; k < lp->variables; k++) {
        mpq_set_si(simplex->reduced[k], 0, 1);
        if (simplex->solve->basic[k])
            continue;
        if (feasible)
            mpq_set(simplex->reduced[k], lp->cost[k]);
        for (int e = 0; e < lp->columns[k].count; e++)
            inverse_subtract_product(&simplex->inverse, simplex->reduced[k],
                                     lp->columns[k].at[e].value,
                                     simplex->dual[lp->columns[k].at[e].row]);
    }
}

static double size_of(const mpq_t number) {
    return fabs(mpq_get_d(number));
}

static bool choose_entering(const Simplex *simplex, Step *step) {
    double best = -1;
    for (int k = 0; k < simplex->lp.variables; k++) {
        int direction = -mpq_sgn(simplex->reduced[k]);
        if (!direction || simplex->ignored[k] || beyond(simplex, k, direction) >= 0 ||
            size_of(simplex->reduced[k]) <= best)
            continue;
        best = simplex->stalled > STALL_LIMIT ? INFINITY : size_of(simplex->reduced[k]);
        step->variable = k;
        step->direction = direction;
    }
    return best >= 0;
}

// A variable outside its bounds blocks where it comes back, and not on its way further out.
static void limit_step(Simplex *simplex, Step *step, int row) {
    int variable = row < 0 ? step->variable : simplex->inverse.head[row];
    int side = step->direction * (row < 0 ? 1 : -mpq_sgn(simplex->column[row]));
    int outside = violation(simplex, variable);
    const RationalBound *bound = bound_of(simplex, variable, outside ? outside : side);
    if (outside == side || !bound->finite)
        return;
    mpq_ptr ratio = simplex->inverse.scratch;
    mpq_sub(ratio, bound->value, simplex->value[variable]);
    if (row >= 0)
        mpq_div(ratio, ratio, simplex->column[row]);
    mpq_abs(ratio, ratio);
    int order = step->finite ? mpq_cmp(ratio, step->length) : -1;
    if (order < 0 || (!order && step->row >= 0 && variable < simplex->inverse.head[step->row])) {
        mpq_set(step->length, ratio);
        step->finite = true;
        step->row = row;
    }
}

static void ratio_test(Simplex *simplex, Step *step) {
    inverse_column(&simplex->inverse, &simplex->lp, step->variable, simplex->column);
    step->finite = false;
    step->row = -1;
    limit_step(simplex, step, -1);
    for (int i = 0; i < simplex->lp.rows; i++)
        if (mpq_sgn(simplex->column[i]))
            limit_step(simplex, step, i);
}

static void take_step(Simplex *simplex, Step *step) {
    Inverse *inverse = &simplex->inverse;
    simplex->stalled = mpq_sgn(step->length) ? 0 : simplex->stalled + 1;
    if (step->direction < 0)
        mpq_neg(step->length, step->length);
    mpq_add(simplex->value[step->variable], simplex->value[step->variable], step->length);
    for (int i = 0; i < simplex->lp.rows; i++)
        inverse_subtract_product(inverse, simplex->value[inverse->head[i]], simplex->column[i],
                                 step->length);
    if (step->row < 0)
        return;
    simplex->solve->basic[inverse->head[step->row]] = false;
    simplex->solve->basic[step->variable] = true;
    inverse_pivot(inverse, step->variable, step->row, simplex->column);
}

// What the numbers of more than `digits` digits add to the proof of infeasibility, in size.
static double mass_of_long_numbers(const Simplex *simplex, int digits) {
    double mass = 0;
    for (int k = 0; k < simplex->lp.variables; k++) {
        double value = size_of(simplex->value[k]);
        const RationalColumn *column = &simplex->lp.columns[k];
        for (int e = 0; e < column->count; e++)
            if (column->at[e].digits > digits)
                mass += size_of(simplex->dual[column->at[e].row]) * size_of(column->at[e].value) *
                        value;
        int side = beyond(simplex, k, 1) >= 0 ? 1 : -1;
        if (bound_of(simplex, k, side)->digits > digits)
            mass += (violation(simplex, k) ? 1 : size_of(simplex->reduced[k])) * value;
    }
    return mass;
}

static bool forgive_rounding(Simplex *simplex) {
    double gap = 0;
    for (int k = 0; k < simplex->lp.variables; k++)
        if (violation(simplex, k)) {
            mpq_sub(simplex->inverse.scratch, simplex->value[k],
                    bound_of(simplex, k, violation(simplex, k))->value);
            gap += size_of(simplex->inverse.scratch);
        }
    double printed = SHORT_PRINTING_ERROR * mass_of_long_numbers(simplex, SHORT_PRINTING_DIGITS);
    if (gap > PRINTING_ERROR * mass_of_long_numbers(simplex, TRUSTED_DIGITS) &&
        (!simplex->solve->lenient || gap > lesser(printed, LP_FEASIBILITY)))
        return false;
    for (int k = 0; k < simplex->lp.variables; k++)
        if (violation(simplex, k))
            mpq_set(bound_of(simplex, k, violation(simplex, k))->value, simplex->value[k]);
    return true;
}

// False if the objective falls along it only by the rounding of its terms.
static bool write_ray(const Simplex *simplex, const Step *step) {
    double *ray = simplex->solve->ray, mass = 0;
    for (int k = 0; k < simplex->lp.variables; k++)
        ray[k] = k == step->variable ? step->direction : 0;
    for (int i = 0; i < simplex->lp.rows; i++)
        ray[simplex->inverse.head[i]] = -step->direction * rational_value(simplex->column[i]);
    for (int k = 0; k < simplex->lp.variables; k++)
        mass += fabs(ray[k] * simplex->solve->state->cost[k]);
    return size_of(simplex->reduced[step->variable]) > PRINTING_ERROR * mass;
}

static LpStatus iterate(Simplex *simplex, Step *step) {
    while (go_on(simplex)) {
        bool feasible = is_feasible(simplex);
        price(simplex, feasible);
        if (!choose_entering(simplex, step)) {
            if (feasible || !forgive_rounding(simplex))
                return feasible ? LP_OPTIMAL : LP_INFEASIBLE;
            continue;
        }
        ratio_test(simplex, step);
        assert(step->finite || feasible);
        if (step->finite)
            take_step(simplex, step);
        else if (write_ray(simplex, step))
            return LP_UNBOUNDED;
        else
            simplex->ignored[step->variable] = true;
    }
    return simplex->ending;
}

// A value off its bound is never rounded onto it, so that no open slack passes for a closed one.
static double rounded_value(const Simplex *simplex, int variable) {
    const LpState *state = simplex->solve->state;
    double value = rational_value(simplex->value[variable]);
    if (value <= state->lower[variable] && beyond(simplex, variable, -1) < 0)
        return lesser(nextafter(state->lower[variable], INFINITY), state->upper[variable]);
    if (value >= state->upper[variable] && beyond(simplex, variable, 1) < 0)
        return greater(nextafter(state->upper[variable], -INFINITY), state->lower[variable]);
    return value;
}

static void write_solution(const Simplex *simplex) {
    mpq_t objective;
    mpq_init(objective);
    for (int k = 0; k < simplex->lp.variables; k++) {
        simplex->solve->state->value[k] = rounded_value(simplex, k);
        rational_add_product(objective, simplex->lp.cost[k], simplex->value[k]);
    }
    simplex->solve->state->objective = rational_value(objective);
    mpq_clear(objective);
}

LpStatus exact_solve(ExactSolve *solve) {
    Simplex simplex = {.solve = solve, .lp = rational_lp_new(solve->data, solve->state)};
    size_t rows = (size_t)simplex.lp.rows, variables = (size_t)simplex.lp.variables;
    simplex.value = rationals_new(2 * variables + 2 * rows);
    simplex.reduced = simplex.value + variables;
    simplex.dual = simplex.reduced + variables;
    simplex.column = simplex.dual + rows;
    simplex.ignored = NEW(bool, variables);
    inverse_init(&simplex.inverse, &simplex.lp);
    for (size_t k = 0; k < variables; k++)
        simplex.inverse.work += 4 * (int64_t)(2 + simplex.lp.columns[k].count);
    inverse_reach(&simplex.inverse, &simplex.lp, solve->basic, go_on, &simplex);
    if (go_on(&simplex))
        set_values(&simplex);
    Step step;
    mpq_init(step.length);
    LpStatus status = iterate(&simplex, &step);
    if (status == LP_OPTIMAL || status == LP_UNBOUNDED)
        write_solution(&simplex);
    solve->work_left -= simplex.inverse.work;
    mpq_clear(step.length);
    free(simplex.ignored);
    inverse_free(&simplex.inverse);
    rationals_free(simplex.value, 2 * variables + 2 * rows);
    rational_lp_free(&simplex.lp);
    return status;
}
